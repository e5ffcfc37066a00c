"""Line elements: the nodes, integration, assembly and sampling that all 1D theories share."""
