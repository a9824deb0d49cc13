# A made-up department with every kind of place. Its houses lie on one line, a mile and a half to each 0.02 degrees.
format: 1
department: {slug: boxwood, name: Boxwood Fire, time_zone: America/Chicago}
stations:
  - {number: 1, latitude: 45.00, longitude: -95}
  - {number: 2, latitude: 45.02, longitude: -95}
  - {number: 3, latitude: 45.06, longitude: -95}
  - {number: 7, latitude: 45.40, longitude: -95}
agencies:
  - {code: OAK, name: Oakdale, latitude: 45.04, longitude: -95}
  - {code: PIN, name: Pinehurst, latitude: 45.10, longitude: -95}
types:
  - {code: E, name: Engine}
  - {code: L, name: Ladder}
  - {code: M, name: Medic}
  - {code: A, name: Ambulance}
  - {code: R, name: Rescue}
  - {code: HM, name: Hazmat}
units:
  - {code: E1, name: Engine 1, type: E, station: 1}
  - {code: E12, name: Engine 12, type: E, station: 1}
  - {code: L1, name: Ladder 1, type: L, station: 1}
  - {code: M1, name: Medic 1, type: M, station: 1}
  - {code: E2, name: Engine 2, type: E, station: 2}
  - {code: L2, name: Ladder 2, type: L, station: 2}
  - {code: A2, name: Ambulance 2, type: A, station: 2}
  - {code: E3, name: Engine 3, type: E, station: 3}
  - {code: R3, name: Rescue 3, type: R, station: 3}
  - {code: HM7, name: Hazmat 7, type: HM, station: 7}
  - {code: L7, name: Ladder 7, type: L, station: 7}
  - {code: OAK-E1, name: Oakdale Engine 1, type: E, agency: OAK}
  - {code: OAK-E2, name: Oakdale Engine 2, type: E, agency: OAK}
  - {code: PIN-E1, name: Pinehurst Engine 1, type: E, agency: PIN}
  - {code: PIN-L1, name: Pinehurst Ladder 1, type: L, agency: PIN}
policy:
  conditions: [{name: trapped}]
  stations:
    - {station: 3, style: crews, crews: 1, turnout_seconds: 60, turnout_by_hours: {"Mon-Fri 06:00-18:00": 480}}
  agencies:
    - {agency: OAK, turnout_seconds: 300}
  zones:
    - name: East
      running_order: {E: [E2, OAK-E1, E1, PIN-E1, E12], L: [L2, L1]}
    - name: West
  classes:
    - {code: Mayday, assignment: 1L as RIT, special: true, raises_alarm: true}
  call_types:
    - {name: Car Fire, assignment: 1E}
    - {name: Chest Pain, assignment: 1M else 1A with 1E}
    - {name: Spill, assignment: "1E, 1HM within 10 min"}
    - {name: Shop Fire, assignment: "1L, 1L as RIT, 1E non-emergency", alarms: [{level: 2, action: add, assignment: 1L}]}
    - {name: Spread, assignment: 2E from different stations}
    - {name: Crash, assignment: "R3, E3"}
    - {name: Aid, assignment: OAK-E1}
    - {name: Cat in Tree, assignment: NONE (no response)}
    - name: House Fire
      assignment: 2E 1L
      first_alarm_name: Still
      alarms:
        - {level: 2, name: Box, action: add, assignment: "1E, 1E to cover station 1", notify: [Fire Chief]}
        - {level: 3, name: 2nd Alarm, action: add, assignment: "1E, 1M else 1A", repeats: true}
  coverage: {covered_by: E}
  rules:
    - {call_types: [House Fire], zones: [West], alarms: [2], use: 1L from PIN}
    - {call_types: [House Fire], conditions: [trapped], start_at_alarm: 2}
