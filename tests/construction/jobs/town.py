"""An invented suburb, and a contractor's list for resurfacing a road through it."""

from tests.places import box

PLANT_LIST = """Machine,No.,Gang,Notes
Wirtgen W100 planer,1,Milling,
Eight-wheeler tipper,3,Milling,
Skid steer with broom,1,Milling,
Suction sweeper,1,Milling,
Road saw,1,Milling,Tie-ins
8t digger,1,Milling,
Komatsu PC200,1,Milling,Standby
Water truck,1,Milling,
Jackhammer,1,Milling,Manhole lids
Dynapac SD2500 paver,1,Paving,
Bomag BW120,1,Paving,
Sakai SW654 double drum,1,Paving,
Pneumatic tyred roller,1,Paving,
Hotmix trucks,4,Paving,
Emulsion sprayer,1,Paving,
Wacker plate,1,Paving,
Backhoe,1,Paving,
Backpack blower,1,Paving,
Line marker,1,Paving,
Attenuator truck,2,Traffic,
Lighting tower,3,Traffic,
Ranger ute,2,Traffic,
Traffic truck,1,Traffic,
Generator 6 kVA,1,Traffic,
Low loader,1,Traffic,Delivery only
"""


def houses(columns, rows):
    """Roofs of 14 m by 10 m on a 24 m grid, in `rows` rows each side of a road that runs east through the origin."""
    wests = [24 * column - 12 * columns for column in range(columns)]
    fronts = [16 + 24 * row for row in range(rows)]
    return [
        box(west, south, west + 14, south + 10) for front in fronts for south in (front, -front - 10) for west in wests
    ]
