"""What the public models hold. The counts were model-labelled from their geometry and from plots."""

# Vertical braces, and how many of them are in crossing pairs.
COUNTS = {
    "revit_nist_7storey_chevron": (14, 0),
    "sds2_nist_training_structure": (20, 4),
    "bonsai_2storey_xbrace_flats": (20, 20),
    "axisvm_little_steel_frame": (8, 8),
    "ifc4x3add1_steel_hall_xbrace": (8, 8),
    "nobrace_revit2024_steel_frame": (0, 0),
    "nobrace_revit2024_steel_frame_dtv": (0, 0),
    "nobrace_tekla20_steel_frame": (0, 0),
    "nobrace_etabs_analytical": (0, 0),
    "nobrace_sds2_aisc_sculpture": (0, 0),
    "nobrace_axisvm_timber_truss": (0, 0),
}
