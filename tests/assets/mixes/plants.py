"""A made-up hot mix producer that seeks no credit."""

from tests.support import Site

SETTINGS = """
[plants.North]
type = "drum"
country = "US"
egrid_subregion = "RFCE"
[plants.P1]
type = "batch"
[plants.Seasons]
type = "drum"

[[factors]]
name = "electricity"
value = 0.5
unit = "kg/kWh"
source = "Made-up disclosure"
plant = "North"

[mixes]
binders = { "PG 76-22" = "sbs" }
hauls = [{ plant = "North", material = "rap", distance = 2, unit = "km" }]
factors = [{ plant = "Seasons", material = "bitumen", kg_co2e_per_t = 500, source = "Made-up supplier's EPD" }]
"""
FILES = {
    "production.csv": """date,plant,batch,mix,JMF,PG Grade,produced,unit,bitumen,aggregate,rap,ras,lime
        2024-05-10,North,1,hma,S-12.5,pg76-22,1000,t,40,760,200,,
        2024-06-10,North,1,hma,s-12.5,PG 76-22,3000,t,120,2280,600,,
        2024-06-10,North,2,wma,=B-19,PG 70-28,1000,t,50,910,,30,10
        2024-06-10,P1,1,hma,,,2000,t,,,,,
        2023-05-10,Seasons,1,hma,Top,,1000,t,60,,,,
        2024-04-10,Seasons,1,hma,Top,,1000,t,50,,,,
        2024-10-10,Seasons,1,hma,Top,,1000,t,,,,,""",
    "tickets.csv": """ticket,date,supplier,plant,leg,material,net,unit,trips,distance,distance_unit,distance_basis,mode
        1,2024-05-02,Quarry,North,to_plant,crushed_rock,3000,t,150,40,km,logged,
        2,2024-05-03,Pit,North,to_plant,sand,1000,t,50,60,km,one_way,
        3,2024-05-04,Refinery,North,to_plant,bitumen,150,t,6,500,km,map,rail
        4,2024-05-05,Terminal,North,to_plant,bitumen,50,t,2,100,km,one_way,""",
    "bills.csv": """plant,energy,start,end,quantity,unit
        North,natural_gas,2024-05-01,2024-06-30,1400,MMBtu
        North,electricity,2024-05-01,2024-06-30,15000,kWh
        P1,propane,2024-06-01,2024-06-30,6000,gal
        Seasons,natural_gas,2024-10-01,2024-12-31,300,MMBtu""",
}


def write_producer(folder):
    site = Site(folder).settings(end=SETTINGS)
    for file, text in FILES.items():
        site.write(file, "\n".join(line.strip() for line in text.splitlines()) + "\n")
    return site
