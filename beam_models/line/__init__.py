"""Line elements: what all 1D theories share. From the lowest layer up:

interpolation   the shape functions of one field
theory          what a theory states
nodes           where the elements end
mesh            the elements, and their Gauss points
unknowns        the numbering of the unknowns
fields          from an element's unknowns to the fields along x
recovery        the better derivatives of the fields that stresses are taken from
steps           the joining of segments of different thickness
integration     element matrices, and their assembly
element_sums    the same matrices, left unassembled
roots           the fewest strains that hold a theory's energy
internal_forces K u, by way of the strains
sampling        between the fields and material points
prestress       the stress stiffness
elements        ``Line``, the Discretisation that ties them together
"""
