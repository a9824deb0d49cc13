"""Hazel, a made-up department whose policy has every part of a box card.

Everything lies on one line. From station 1 it is 1.4 miles to station 2, 2.8 to Oakum and 20.7 to station 3.
"""

from tests.support.department_files import load
from tests.support.times import LONG_AGO

AT_STATION_1 = {"latitude": 45.00, "longitude": -90.0}
HAZEL = """
format: 1
department: {slug: hazel, name: Hazel Fire, time_zone: America/Chicago}
stations:
  - {number: 1, latitude: 45.00, longitude: -90}
  - {number: 2, latitude: 45.02, longitude: -90}
  - {number: 3, latitude: 45.30, longitude: -90}
agencies: [{code: OAK, name: Oakum, latitude: 45.04, longitude: -90}]
types: [{code: E, name: Engine}, {code: L, name: Ladder}, {code: M, name: Medic}, {code: A, name: Ambulance}]
equipment: [{code: FOAM, name: Foam}]
units:
  - {code: E1, name: Engine 1, type: E, station: 1}
  - {code: E12, name: Engine 12, type: E, station: 1}
  - {code: M1, name: Medic 1, type: M, station: 1}
  - {code: E2, name: Engine 2, type: E, station: 2, equipment: [FOAM]}
  - {code: A2, name: Ambulance 2, type: A, station: 2}
  - {code: L2, name: Ladder 2, type: L, station: 2}
  - {code: L3, name: Ladder 3, type: L, station: 3}
  - {code: E7, name: Oakum Engine 7, type: E, agency: OAK}
  - {code: E8, name: Oakum Engine 8, type: E, agency: OAK}
policy:
  settings: {holidays: "US, Mar 17"}
  conditions: [{name: smoke}, {name: rescue}]
  modes: [{name: dry, group: Danger}, {name: very dry, group: Danger}]
  stations: [{station: 1, turnout_by_hours: {"Sat 08:00-20:00": 600}}]
  agencies: [{agency: Oakum, turnout_seconds: 90}]
  zones:
    - {name: Mill, ranking: running order, running_order: {E: [E2, E7, E1]}}
    - {name: Marsh}
    - {name: Town, boundary: "POLYGON ((-90.01 44.99, -89.99 44.99, -89.99 45.005, -90.01 45.005, -90.01 44.99))"}
  classes: [{code: Mayday, assignment: 1M, special: true, raises_alarm: true}]
  call_types:
    - name: Barn Fire
      assignment: 1E
      first_alarm_name: Still
      alarms:
        - level: 2
          name: Box
          aliases: [Worker]
          action: add
          assignment: 1L as RIT, 1E from OAK to cover station 1
          notify: [Marshal]
        - {level: 3, name: 2nd Alarm, action: add, assignment: 1E, repeats: true}
    - {name: Smoke, assignment: 1E, alarms: [{level: 2, action: upgrade, becomes: Barn Fire}]}
    - {name: Bin Fire, assignment: 1E}
    - {name: Aid, assignment: 1E from OAK}
    - {name: Spill, assignment: 1E carrying FOAM}
    - {name: Standby, assignment: "1E, 1E to cover station 3"}
    - {name: Bells, assignment: "1E, 1L within 5 min, 1E non-emergency"}
    - {name: Relay, assignment: 2E from different stations}
    - {name: Sick, assignment: 1M else 1A with 1E, patterns: ["*-D-*"]}
    - {name: Fall, assignment: 1M within 4 min else 1A, patterns: ["17-D-*"], aliases: [9E01]}
    - {name: Bonfire, assignment: no response}
    - {name: Leak, assignment: dispatcher's choice}
    - {name: School Alarm, assignment: 1E}
    - {name: Crash, assignment: 1E 1L}
  rules:
    - {call_types: [Barn Fire], zones: [Marsh], alarms: [2], use: "1A, 1E to cover station 2"}
    - {call_types: [Barn Fire], all_conditions: [smoke, rescue], start_at_alarm: 2}
    - {call_types: [School Alarm], unless: {dates: holidays}, add: 1L}
    - {call_types: [Crash], hours: sunrise-sunset, remove: 1L}
"""


def load_hazel(text=HAZEL):
    return load(text, in_force_from=LONG_AGO)
