format: 1
department: {slug: cedar, name: Cedar Fire, time_zone: America/Chicago}
stations:
  - {number: 1, name: Central, latitude: 36.30, longitude: -94.10}
  - {number: 2, name: Río Road, latitude: 36.40, longitude: -94.10}
types: [{code: E, name: Engine}, {code: L, name: Ladder}]
groups: [{code: FC, name: Fire company, types: [E, L]}]
units:
  - {code: E1, name: Engine 1, type: E, station: 1}
  - {code: L1, name: Ladder 1, type: L, station: 1}
  - {code: E2, name: Engine 2, type: E, station: 2}
  - {code: E3, name: Engine 3, type: E, station: 2}
policy:
  settings: {station_order: [1, 2]}
  zones:
    - name: South
      layer: First due
      station_order: [1, 2]
      boundary: POLYGON ((-94.2 36.2, -94.0 36.2, -94.0 36.35, -94.2 36.35, -94.2 36.2))
  site_tags: [{name: high-rise}]
  sites: [{name: Mill Tower, address: 10 Mill St, tags: [high-rise], latitude: 36.31, longitude: -94.1}]
  modes: [{name: storm}]
  classes: [{code: A, assignment: 2E}]
  call_types:
    - name: Fire
      assignment: Class A
      fire_related: true
      alarms: [{level: 2, action: add, assignment: 1E}]
    - {name: Alarm, assignment: 1FC, aliases: [Bells]}
  rules:
    - {call_types: [Fire], site_tags: [high-rise], add: 1L, notify: [Fire Chief]}
    - {call_types: [Alarm], hours: Mon-Fri 07:00-17:00, modes: [storm], response_type: non-emergency}
  crews: [{resource: E, minimum: 3, full: 4}]
