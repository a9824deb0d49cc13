format: 1

department:
  slug: winchester
  name: Winchester Fire and Rescue Department
  time_zone: America/New_York
  notice: >-
    An example, not for dispatch. Transcribed from City of Winchester Fire and Rescue Standard Operating Procedure 7.2,
    Staffing and Response Criteria (December 2011). The department has not checked it, and every value marked as assumed
    is invented.

stations:
  - {number: 1, name: Station 1, latitude: 39.1915, longitude: -78.1720, assumption: Position assumed.}
  - {number: 2, name: Station 2, latitude: 39.1835, longitude: -78.1670, assumption: Position assumed.}
  - {number: 4, name: Station 4, latitude: 39.1615, longitude: -78.1810, assumption: Position assumed.}
  - {number: 5, name: Station 5, latitude: 39.1760, longitude: -78.1560, assumption: Position assumed.}

types:
  - {code: E, name: Pumper, aliases: [Engine]}
  - {code: L, name: Aerial, aliases: [Ladder]}
  - {code: M, name: Medic unit, aliases: [Medic, ALS]}
  - {code: A, name: Ambulance, aliases: [BLS]}
  - {code: BC, name: Battalion officer}
  - {code: STAFF, name: Staff officer}
  - {code: UTIL, name: Utility vehicle, aliases: [Utility]}

units:
  - {code: E1, name: Engine 1, type: E, station: 1, assumption: Number and station assumed.}
  - {code: E11, name: Engine 11, type: E, station: 1, assumption: The second-run pumper's number is assumed.}
  - {code: M1, name: Medic 1, type: M, station: 1}
  - {code: L2, name: Ladder 2, type: L, station: 2, assumption: Number and station assumed.}
  - {code: E4, name: Engine 4, type: E, station: 4, assumption: Number and station assumed.}
  - {code: E41, name: Engine 41, type: E, station: 4, assumption: The second-run pumper's number is assumed.}
  - {code: M4, name: Medic 4, type: M, station: 4, assumption: Number and station assumed.}
  - {code: E5, name: Engine 5, type: E, station: 5, assumption: Number and station assumed.}
  - {code: E51, name: Engine 51, type: E, station: 5, assumption: The second-run pumper's number is assumed.}
  - {code: M5, name: Medic 5, type: M, station: 5, assumption: Number and station assumed.}
  - {code: B6, name: Battalion 6, type: BC}
  - {code: C1, name: Chief 1, type: STAFF, assumption: The policy does not list its staff officers. Two are assumed.}
  - {code: C2, name: Chief 2, type: STAFF, assumption: The policy does not list its staff officers. Two are assumed.}
  - {code: U1, name: Utility 1, type: UTIL, station: 1, assumption: Number and station assumed.}

policy:
  settings:
    city: Winchester
    state: VA
    station_order: [1, 2, 4, 5]
    assumption: The policy does not say how units are ranked. Proximity and the fallback station order are assumed.

  zones:
    - name: Station 1 First Due
      layer: First due
      station_order: [1, 2, 5, 4]
      boundary: >-
        POLYGON ((-78.1402 39.1985, -78.1916 39.1792, -78.2068 39.1820, -78.2068 39.2115, -78.1302 39.2115, -78.1302
        39.2047, -78.1402 39.1985))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: Station 2 First Due
      layer: First due
      station_order: [2, 1, 5, 4]
      boundary: >-
        POLYGON ((-78.1402 39.1985, -78.1710 39.1714, -78.1916 39.1792, -78.1402 39.1985))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: Station 4 First Due
      layer: First due
      station_order: [4, 5, 2, 1]
      boundary: >-
        POLYGON ((-78.1916 39.1792, -78.1710 39.1714, -78.1422 39.1415, -78.2068 39.1415, -78.2068 39.1820, -78.1916
        39.1792))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: Station 5 First Due
      layer: First due
      station_order: [5, 2, 1, 4]
      boundary: >-
        POLYGON ((-78.1710 39.1714, -78.1402 39.1985, -78.1302 39.2047, -78.1302 39.1415, -78.1422 39.1415, -78.1710
        39.1714))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: Mutual Aid
      aliases: [Automatic Aid, Outside City]
      layer: Jurisdiction
      outside_layer: First due
      assumption: >-
        Anywhere that the city gives aid. The policy gives no boundary, so CAD names this zone, or the call's position
        is outside every first-due area.

  call_types:
    - {name: Structure Fire, assignment: 3E 1L 1M 1BC, fire_related: true, assumption: All assumed.}
    - {name: Alarm Sounding, assignment: 1E, fire_related: true, assumption: All assumed.}
    - {name: Medical, assignment: 1M, assumption: All assumed.}
    - {name: Cardiac Arrest, assignment: 1M, assumption: All assumed.}
    - {name: Respiratory Arrest, assignment: 1M, assumption: All assumed.}
    - {name: Motor Vehicle Crash, assignment: 1E 1M, assumption: All assumed.}

  staffing:
    style: people
    minimum_on_duty: 12
    detail_warning_hours: 10
    volunteers_per_career: 2
    firefighter: Firefighter
    approver_roles: [battalion_chief, fire_chief]
    assumption: >-
      The 12 are 11 in the stations and the battalion officer. The fire chief stands for the administration, which may
      approve cover. The 07:00 shift change, the 05:00 reset and the roles that are told are assumed.

  qualifications:
    - {name: Firefighter, aliases: [FF]}
    - {name: EMT}
    - {name: Medic, aliases: [Paramedic]}
    - {name: Driver/Operator, aliases: [Driver]}
    - name: Officer
      aliases: [Sergeant, Lieutenant, Captain, Battalion Chief, Deputy Chief, Fire Chief]
      assumption: The policy asks for a sergeant or above. The ranks above are assumed.

  stations:
    - {station: 1, people: 3, assumption: How the 11 are divided among the stations is assumed.}
    - {station: 2, people: 2, assumption: How the 11 are divided among the stations is assumed.}
    - {station: 4, people: 3, assumption: How the 11 are divided among the stations is assumed.}
    - {station: 5, people: 3, assumption: How the 11 are divided among the stations is assumed.}

  crews:
    - resource: M
      minimum: 2
      order: 1
      ems: true
      in_service: 3
      seats:
        - {name: driver, needs: [Firefighter, EMT, Driver/Operator]}
        - {name: driver, needs: [EMT, Medic, Driver/Operator]}
        - {name: medic, needs: [Firefighter, Medic]}
    - resource: E
      minimum: 1
      full: 3
      order: 2
      in_service: 3
      seats:
        - {name: driver, needs: [Firefighter, EMT, Driver/Operator]}
        - {name: driver, needs: [EMT, Medic, Driver/Operator]}
    - resource: L
      minimum: 1
      full: 4
      order: 2
      in_service: 1
      seats:
        - {name: driver, needs: [Firefighter, EMT, Driver/Operator]}
      assumption: The full crew of 4 is assumed.
    - resource: A
      minimum: 2
      order: 3
      ems: true
      seats:
        - {name: driver, needs: [EMT, Driver/Operator]}
        - {name: attendant, needs: [EMT]}
      assumption: The policy asks for two certified people. Their seats are assumed.
    - resource: BC
      minimum: 1
      in_service: 1
      seats:
        - {name: officer, needs: [Officer]}
    - resource: STAFF
      minimum: 1
      on_request: true
      assumption: Staff officers go only when they are asked for, and are not among the 12 on duty.
    - resource: UTIL
      minimum: 1
      full: 4
      order: 4
      on_request: true
      assumption: It brings the people whom its station has to spare, when asked for. Its 4 seats are assumed.
    - resource: E11
      minimum: 2
      order: 3
      second_to: E1
      minimum_when_first_is_away: 1
      seats:
        - {name: driver, needs: [Firefighter, EMT, Driver/Operator]}
        - {name: driver, needs: [EMT, Medic, Driver/Operator]}
    - resource: E41
      minimum: 2
      order: 3
      second_to: E4
      minimum_when_first_is_away: 1
      seats:
        - {name: driver, needs: [Firefighter, EMT, Driver/Operator]}
        - {name: driver, needs: [EMT, Medic, Driver/Operator]}
    - resource: E51
      minimum: 2
      order: 3
      second_to: E5
      minimum_when_first_is_away: 1
      seats:
        - {name: driver, needs: [Firefighter, EMT, Driver/Operator]}
        - {name: driver, needs: [EMT, Medic, Driver/Operator]}

  riding_rules:
    - name: First-due pumper
      resource: E
      first_due_only: true
      at_most: 2E
      unless_with: M
      crew: 3
      assumption: All three ride the pumper, unless their own medic unit is on the same call.
    - name: First-due arrest
      resource: M
      call_types: [Cardiac Arrest, Respiratory Arrest]
      first_due_only: true
      at_most: 2E
      unless_with: E
      crew: 3
      assumption: The policy says that three can ride. They are taken to, and Battalion 6 sends the third back.
    - name: Mutual aid
      priority: 20
      zones: [Mutual Aid]
      crew: 2
      leaves: 1
      strict: true
      notify: [Battalion 6]
      notify_below: 2
      assumption: >-
        Holds for any unit, and outranks the first-due rules. A station that cannot send two and keep one sends none.
        Battalion 6 is told when fewer than two stay.

  command:
    reduced_by: [Battalion 6, B6]
    reduced_priority: 3
    continuing_notifies: [Battalion 6]
    assumption: The designation B6 is assumed.

  follow_ups:
    - name: Three or more pumpers
      at_least: 3E
      add: ALL
      unless_zones: [Mutual Aid]
      assumption: >-
        A unit counts as in service if the staffing order crews it with the people who are left, so medics go before
        second pumpers. It holds only for a call in the city.

  coverage:
    depleted: [E, L, M, A]
    after_minutes: 30
    fill_in: 2E 1M 1A
    notify: [Incident commander]
    covered_by: E
    must_cover: [1]
    fewest_available: 2
    assumption: >-
      Suppression and EMS resources are read as pumpers, aerials, medic units and ambulances. The policy has no
      move-ups. That a pumper covers an area, that Station 1 is kept covered, and the minimum of 2 are assumed.
