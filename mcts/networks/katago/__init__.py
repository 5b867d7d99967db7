"""KataGo's networks: reading their files, and computing their inputs.

The specification is KataGo's source: `desc.cpp` for the file, `nninputs.cpp` for the inputs
(version 7), and `board.cpp` for ladders and areas.
"""
