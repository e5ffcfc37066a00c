"""The parts of an input deck that CalculiX and Abaqus share."""
