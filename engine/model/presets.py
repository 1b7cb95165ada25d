"""Dilations that have names."""

from .dilation import Matrix

PRESETS: dict[str, Matrix] = {
    "Dyadic": ((2,),),
    "3-band": ((3,),),
    "4-band": ((4,),),
    "5-band": ((5,),),
    "8-band": ((8,),),
    "2I": ((2, 0), (0, 2)),
    "Quincunx": ((1, 1), (1, -1)),
    "Quincunx, rotating": ((1, -1), (1, 1)),
    "√3": ((2, -1), (1, 1)),
    "√3, turning 90°": ((1, 2), (-2, -1)),
    "√5": ((2, 1), (-1, 2)),
    "3I": ((3, 0), (0, 3)),
    "2I in 3-D": ((2, 0, 0), (0, 2, 0), (0, 0, 2)),
    "Face-centred cubic": ((1, 0, 1), (-1, -1, 1), (0, -1, 0)),
    "Body-centred cubic": ((1, 2, 1), (-1, 0, -1), (1, 0, -1)),
}
