"""One module per format in which a document is shown or stored."""
