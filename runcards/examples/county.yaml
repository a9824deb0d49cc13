format: 1

department:
  slug: county
  name: County Fire and EMS
  time_zone: America/New_York
  notice: >-
    An example, not for dispatch. It follows a generic procedure, 3.2.2.1 Incident Staffing, which names no department
    and gives no call types. Every value marked as assumed is invented.

stations:
  - {number: 37, name: Station 37, latitude: 38.8700, longitude: -76.8550, assumption: Position assumed.}
  - {number: 38, name: Station 38, latitude: 38.9100, longitude: -76.9000, assumption: Station assumed.}
  - {number: 39, name: Station 39, latitude: 38.9500, longitude: -76.7800, assumption: Station assumed.}

types:
  - {code: E, name: Engine}
  - {code: T, name: Truck}
  - {code: A, name: Ambulance}

units:
  - {code: E372, name: Engine 372, type: E, station: 37}
  - {code: E373, name: Engine 373, type: E, station: 37}
  - {code: T37, name: Truck 37, type: T, station: 37, assumption: Unit assumed.}
  - {code: A37, name: Ambulance 37, type: A, station: 37, assumption: Unit assumed.}
  - {code: E381, name: Engine 381, type: E, station: 38, assumption: Unit assumed.}
  - {code: E391, name: Engine 391, type: E, station: 39, assumption: Unit assumed.}

policy:
  settings:
    station_order: [37, 38, 39]
    assumption: The procedure sends the closest staffed units. The fallback station order is assumed.

  zones:
    - name: Station 37 First Due
      layer: First due
      station_order: [37, 38, 39]
      boundary: >-
        POLYGON ((-76.8342 38.9195, -76.7158 38.8522, -76.7158 38.8200, -76.9642 38.8200, -76.9642 38.8309, -76.8342
        38.9195))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: Station 38 First Due
      layer: First due
      station_order: [38, 37, 39]
      boundary: >-
        POLYGON ((-76.8342 38.9195, -76.9642 38.8309, -76.9642 39.0000, -76.8785 39.0000, -76.8342 38.9195))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: Station 39 First Due
      layer: First due
      station_order: [39, 37, 38]
      boundary: >-
        POLYGON ((-76.8342 38.9195, -76.8785 39.0000, -76.7158 39.0000, -76.7158 38.8522, -76.8342 38.9195))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.

  call_types:
    - {name: Street Alarm, assignment: 2E, fire_related: true, assumption: All assumed.}
    - {name: BLS Call, assignment: 1A, assumption: All assumed.}

  staffing:
    style: crews
    reset_time: "05:00"
    alert_roles: [supervisor]
    assumption: The 07:00 shift change, and who approves and hears of crew exceptions, are assumed.

  crews:
    - {resource: E, minimum: 3, assumption: The minimum is in an order that we do not have. 3 is assumed.}
    - {resource: T, minimum: 3, assumption: The minimum is in an order that we do not have. 3 is assumed.}
    - {resource: A, minimum: 2, ems: true, assumption: The minimum is in an order that we do not have. 2 is assumed.}
