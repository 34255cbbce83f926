"""The detailed method: a job's levels by ISO 9613-2.

`surroundings` makes the scene, and `tracks` the positions that a machine may take. `walls` chooses where receivers
listen, `gains` works out what the site does to each path, which holds for any machine, and `kept` keeps both. `levels`
adds the machines, and `working` explains it.
"""
