format: 1

department:
  slug: rogers
  name: Rogers Fire Department
  time_zone: America/Chicago
  notice: >-
    An example, not for dispatch. Transcribed from Rogers Fire Department Standard Operating Procedure 207, Field
    Operations Response and Staffing (July 2019). The department has not checked it, and every value marked as assumed
    is invented.

stations:
  - {number: 1, name: Station 1, latitude: 36.3340, longitude: -94.1165, assumption: Position assumed.}
  - {number: 2, name: Station 2, latitude: 36.3065, longitude: -94.1410, assumption: Position assumed.}
  - {number: 3, name: Station 3, latitude: 36.3690, longitude: -94.1120, assumption: Position assumed.}
  - {number: 4, name: Station 4, latitude: 36.3410, longitude: -94.1510, assumption: Position assumed.}
  - {number: 5, name: Station 5, latitude: 36.3115, longitude: -94.1860, assumption: Position assumed.}
  - {number: 6, name: Station 6, latitude: 36.2765, longitude: -94.1700, assumption: Position assumed.}
  - {number: 7, name: Station 7, latitude: 36.2970, longitude: -94.1160, assumption: Position assumed.}
  - {number: 8, name: Station 8, latitude: 36.2880, longitude: -94.2150, assumption: Position assumed.}

agencies:
  - code: LFD
    name: Lowell Fire Department
    aliases: [Lowell FD]
    latitude: 36.2555
    longitude: -94.1330
    assumption: Position assumed.

types:
  - {code: E, name: Engine company, aliases: [Engine]}
  - {code: L, name: Ladder company, aliases: [Ladder]}
  - {code: R, name: Rescue company, aliases: [Rescue]}
  - {code: MED, name: Medic unit, aliases: [Medic]}
  - {code: BC, name: Battalion chief}
  - {code: BFU, name: Brush fire unit, aliases: [Brush unit]}
  - {code: ARFF, name: Airport fire rig}
  - {code: BOAT, name: Rescue boat}
  - code: AID
    name: Aid company
    outside: true
    assumption: The policy does not say what Lowell sends, so its company never counts as an engine.

groups:
  - code: FC
    name: Fire company
    types: [E, L]
    assumption: The policy does not define it. Read as an engine or a ladder.

equipment:
  - {code: GASMON, name: Gas monitor, assumption: Which companies carry one is assumed.}

units:
  - {code: L1, name: Ladder 1, type: L, station: 1, equipment: [GASMON], assumption: Gas monitor assumed.}
  - {code: MED1, name: Medic 1, type: MED, station: 1}
  - {code: BC1, name: Battalion 1, type: BC, station: 1}
  - {code: E2, name: Engine 2, type: E, station: 2}
  - {code: R2, name: Rescue 2, type: R, station: 2, equipment: [GASMON], assumption: Gas monitor assumed.}
  - {code: MED2, name: Medic 2, type: MED, station: 2}
  - {code: E3, name: Engine 3, type: E, station: 3}
  - {code: ARFF3, name: ARFF 3, type: ARFF, station: 3, assumption: Unit and station assumed.}
  - {code: E4, name: Engine 4, type: E, station: 4, equipment: [GASMON], assumption: Gas monitor assumed.}
  - {code: MED4, name: Medic 4, type: MED, station: 4}
  - {code: BFU4, name: Brush 4, type: BFU, station: 4, companion: E4, assumption: Unit and companion assumed.}
  - {code: L5, name: Ladder 5, type: L, station: 5, equipment: [GASMON], assumption: Gas monitor assumed.}
  - {code: MED5, name: Medic 5, type: MED, station: 5}
  - {code: BOAT5, name: Boat 5, type: BOAT, station: 5, assumption: Unit and station assumed.}
  - {code: E6, name: Engine 6, type: E, station: 6}
  - {code: MED41, name: Medic 41, type: MED, station: 4, assumption: The peak-volume medic. Number and station assumed.}
  - {code: E7, name: Engine 7, type: E, station: 7, equipment: [GASMON], assumption: Gas monitor assumed.}
  - {code: BFU7, name: Brush 7, type: BFU, station: 7, companion: E7, assumption: Unit and companion assumed.}
  - {code: E8, name: Engine 8, type: E, station: 8}
  - {code: LFD1, name: Lowell Company 1, type: AID, agency: LFD, assumption: Unit assumed.}

policy:
  settings:
    city: Rogers
    state: AR
    station_order: [1, 2, 3, 4, 5, 6, 7, 8]
    assumption: >-
      The policy dispatches by proximity. The fallback station order and the travel estimate are assumed. It allows
      diversion to a higher priority but ranks no calls, so threats to life are taken as 1, fire alarms as 3 and the
      rest as 2.

  site_tags:
    - {name: school, assumption: A target hazard in school hours only.}
    - {name: target hazard, assumption: "The listed buildings that are not schools, at every hour."}
    - {name: high-rise}

  modes:
    - name: red flag
      aliases: [Red Flag Mode]
      approved_by: [fire_chief]
      assumption: The Fire Chief approves it. That dispatch asks for it, and for a set period, is assumed.
    - name: storm
      aliases: [Storm Mode]
      approved_by: [fire_chief]
      assumption: The Fire Chief approves it. That dispatch asks for it, and for a set period, is assumed.

  zones:
    - name: Lowell Auto Aid
      aliases: [Lowell Automatic Aid]
      layer: Automatic aid
      assumption: The policy gives no boundary, so CAD names this zone.
    - name: Out of City
      aliases: [Outside City]
      layer: Jurisdiction
      outside_layer: First due
      assumption: The policy gives no boundary, so CAD names this zone, or the call's position is outside every district.
    - name: District 1
      station_order: [1, 4, 3, 7, 2, 5, 6, 8]
      boundary: >-
        POLYGON ((-94.1376 36.3253, -94.129 36.3527, -94.0842 36.349, -94.08 36.335, -94.0852 36.3158, -94.1205
        36.3155, -94.1376 36.3253))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: District 2
      station_order: [2, 7, 5, 4, 1, 6, 8, 3]
      boundary: >-
        POLYGON ((-94.1615 36.3208, -94.1376 36.3253, -94.1205 36.3155, -94.1401 36.2819, -94.1654 36.2977, -94.1615
        36.3208))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: District 3
      station_order: [3, 1, 4, 2, 7, 5, 6, 8]
      boundary: >-
        POLYGON ((-94.129 36.3527, -94.1516 36.3732, -94.135 36.385, -94.095 36.385, -94.0842 36.349, -94.129
        36.3527))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: District 4
      station_order: [4, 1, 2, 5, 3, 7, 6, 8]
      boundary: >-
        POLYGON ((-94.129 36.3527, -94.1376 36.3253, -94.1615 36.3208, -94.1908 36.3434, -94.17 36.36, -94.1516
        36.3732, -94.129 36.3527))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: District 5
      station_order: [5, 8, 4, 2, 6, 1, 7, 3]
      boundary: >-
        POLYGON ((-94.1615 36.3208, -94.1654 36.2977, -94.1892 36.2907, -94.2233 36.318, -94.195 36.34, -94.1908
        36.3434, -94.1615 36.3208))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: District 6
      station_order: [6, 2, 5, 8, 7, 4, 1, 3]
      boundary: >-
        POLYGON ((-94.1892 36.2907, -94.1654 36.2977, -94.1401 36.2819, -94.132 36.2679, -94.15 36.262, -94.2014
        36.2596, -94.1892 36.2907))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: District 7
      station_order: [7, 2, 1, 6, 4, 5, 3, 8]
      boundary: >-
        POLYGON ((-94.1401 36.2819, -94.1205 36.3155, -94.0852 36.3158, -94.095 36.28, -94.132 36.2679, -94.1401
        36.2819))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: District 8
      station_order: [8, 5, 6, 2, 4, 7, 1, 3]
      boundary: >-
        POLYGON ((-94.1892 36.2907, -94.2014 36.2596, -94.235 36.258, -94.24 36.305, -94.2233 36.318, -94.1892
        36.2907))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.

  classes:
    - {code: A, assignment: 3E 1L 1Med 1R 1BC}
    - {code: A (High Rise), assignment: 3E 2L 1Med 1R 1BC}
    - code: A (Lowell Auto Aid)
      assignment: 3E 1L 1Med 1R 1BC LFD
      assumption: Kept as listed. A rule adds LFD in the zone, so that it also combines with the high-rise class.
    - {code: B, assignment: 1E 1L 1Med 1R 1BC}
    - {code: C, assignment: 2E 1L 1BC}
    - {code: D, assignment: 2E 2L 1R 1Med 1BC}
    - {code: D (Water Rescue), assignment: 2E 2L 1R 1Med 1BC Boat}
    - {code: E, assignment: 2FC + BC}
    - {code: F, assignment: 1L 1FC 1Med 1BC}
    - {code: G, assignment: 1FC 1Med}
    - {code: H, assignment: 1FC}
    - {code: I, assignment: 1Med}
    - code: J
      assignment: 2FC 1BFU
      assumption: "No call type names this class: it is Class L with the brush unit of Red Flag Mode."
    - {code: K, assignment: ARFF 1E 1L 1Med 1R 1BC}
    - {code: L, assignment: 2FC}
    - {code: M, assignment: 1FC 1R 1Med 1BC}
    - code: W
      assignment: 2BFU R2 1Med 1BC
      assumption: No call type uses this class. It can be requested by name on an incident.
    - code: X
      assignment: 1E L5 Boat 1R 1BC (1Med)
      assumption: >-
        No call type uses this class. It can be requested by name on an incident. The policy names no zone that
        requires the medic, so it stays optional.
    - code: Y
      assignment: L5 1R 1E 1BC (1Med)
      assumption: >-
        No call type uses this class. It can be requested by name on an incident. The policy names no zone that
        requires the medic, so it stays optional.
    - code: Z
      assignment: L5 1R 1FC 1BC (1Med)
      assumption: >-
        No call type uses this class. It can be requested by name on an incident. The policy names no zone that
        requires the medic, so it stays optional.
    - {code: XNA, assignment: 1E 1R 2Med 1BC}
    - code: MCI
      assignment: 3FC
      assumption: No call type uses this class. It can be requested by name on an incident.

  call_types:
    - name: Aircraft Emergency
      assignment: K
      fire_related: true
      alarms: [{level: 2, action: upgrade, assignment: D}]
      priority: 1
      assumption: Priority 1 is assumed.
    - name: Aircraft Emergency (at XNA)
      assignment: XNA
      fire_related: true
      alarms: [{level: 2, action: add, assignment: XNA}]
      priority: 1
      assumption: A greater alarm adds one more Class XNA. Priority 1 is assumed.
    - name: Animal Rescue / Emergency
      assignment: H
      response_type: non-emergency
      aliases: [Animal Rescue]
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Assist Other Agency (Police, etc)
      assignment: H
      response_type: non-emergency
      aliases: [Assist Other Agency]
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Assist with Lifting
      assignment: H
      response_type: non-emergency
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Building Fire (Commercial, Multi-Family or Industrial)
      assignment: A
      fire_related: true
      benchmark: 28
      aliases: [Building Fire]
      alarms:
        - {level: 2, action: add, assignment: A}
        - {level: 3, action: add, assignment: A}
        - {level: 4, action: add, assignment: A}
      priority: 1
      assumption: >-
        The policy names second to fourth alarms without listing their units. Each adds Class A. It sets no head count
        benchmark, so 28 is assumed. Priority 1 is assumed.
    - name: Building Fire (High Rise, Site Specific)
      assignment: A + 1 Ladder
      fire_related: true
      aliases: [Building Fire (High Rise)]
      alarms:
        - {level: 2, action: add, assignment: A}
        - {level: 3, action: add, assignment: A}
        - {level: 4, action: add, assignment: A}
      priority: 1
      assumption: >-
        The policy names second to fourth alarms without listing their units. Each adds Class A. Priority 1 is
        assumed.
    - name: Business Alarm
      assignment: H
      alarms: [{level: 2, action: upgrade, becomes: "Building Fire (Commercial, Multi-Family or Industrial)"}]
      priority: 3
      assumption: >-
        The upgrade to Class A makes this a building fire, with its site rules and later alarms. Priority 3 is
        assumed.
    - name: Car Fire
      assignment: H
      alarms: [{level: 2, action: upgrade, becomes: "Building Fire (Commercial, Multi-Family or Industrial)"}]
      assumption: The upgrade to Class A makes this a building fire, with its site rules and later alarms.
    - name: Carbon Monoxide No Symptoms
      assignment: H + Gas Monitor
      response_type: non-emergency
      alarms: [{level: 2, action: upgrade, assignment: B}]
    - name: Carbon Monoxide With Symptoms
      assignment: B
      alarms: [{level: 2, action: add, assignment: B}]
      priority: 1
      assumption: A greater alarm adds one more Class B. Priority 1 is assumed.
    - name: Child/Pet or Medication Locked in a Vehicle
      assignment: H
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Dumpster Fire
      assignment: H
      alarms: [{level: 2, action: upgrade, becomes: "Building Fire (Commercial, Multi-Family or Industrial)"}]
      assumption: The upgrade to Class A makes this a building fire, with its site rules and later alarms.
    - name: Electrical Line Problem
      assignment: H
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Elevator Rescue
      assignment: H + Rescue
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - {name: Fluid Spill, assignment: H, alarms: [{level: 2, action: upgrade, assignment: D}]}
    - name: Grass Fire
      assignment: Class L
      alarms: [{level: 2, action: upgrade, becomes: "Building Fire (Commercial, Multi-Family or Industrial)"}]
      assumption: >-
        “Modified L or J” is read as Class L; the brush unit of Red Flag Mode makes it Class J. The upgrade to Class A
        makes this a building fire.
    - name: Hazardous Materials Release / Emergency
      assignment: D
      aliases: [Hazardous Materials Release]
      alarms: [{level: 2, action: add, assignment: D}]
      priority: 1
      assumption: A greater alarm adds one more Class D. Priority 1 is assumed.
    - name: House Fire
      assignment: A
      fire_related: true
      alarms:
        - {level: 2, action: add, assignment: A}
        - {level: 3, action: add, assignment: A}
        - {level: 4, action: add, assignment: A}
      priority: 1
      assumption: >-
        The policy names second to fourth alarms without listing their units. Each adds Class A. Priority 1 is
        assumed.
    - name: Investigate Odor Unknown
      assignment: H + Rescue
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Investigate Fire Outside
      assignment: H
      aliases: [Outdoor Fire Investigation]
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Major Emergency
      assignment: ALL
      priority: 1
      assumption: “ALL” is read as every available unit. Priority 1 is assumed.
    - name: Medical Emergency Priority 1
      assignment: G
      alarms: [{level: 2, action: add, assignment: G}]
      priority: 1
      assumption: A greater alarm adds one more Class G. Priority 1 is assumed.
    - name: Medical Emergency Priority 2
      assignment: I
      alarms: [{level: 2, action: add, assignment: I}]
      assumption: A greater alarm adds one more Class I.
    - {name: Motor Vehicle Accident, assignment: G, alarms: [{level: 2, action: upgrade, assignment: F + Rescue}]}
    - name: Motor Vehicle Accident – Extrication Probable
      assignment: F + Rescue
      alarms: [{level: 2, action: add, assignment: F}]
      priority: 1
      assumption: A greater alarm adds one more Class F. Priority 1 is assumed.
    - name: Move Up
      assignment: dispatcher's choice
      response_type: non-emergency
      leaves_available: true
      note: The dispatcher chooses which units move up.
      assumption: A company that moves up stays available, from where it is.
    - {name: Natural Gas Leak or Odor, assignment: H + Rescue, alarms: [{level: 2, action: upgrade, assignment: D}]}
    - name: Railroad Emergency
      assignment: F + Rescue
      alarms: [{level: 2, action: upgrade, assignment: D}]
      priority: 1
      assumption: Priority 1 is assumed.
    - name: Rescue, Technical
      assignment: D
      aliases: [Technical Rescue]
      alarms: [{level: 2, action: add, assignment: D}]
      priority: 1
      assumption: A greater alarm adds one more Class D. Priority 1 is assumed.
    - name: Residential Fire Alarm
      assignment: H
      alarms: [{level: 2, action: upgrade, becomes: "Building Fire (Commercial, Multi-Family or Industrial)"}]
      priority: 3
      assumption: >-
        The upgrade to Class A makes this a building fire, with its site rules and later alarms. Priority 3 is
        assumed.
    - name: Smoke Detector Sounding
      assignment: H
      response_type: non-emergency
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Smoke Inside the Building, Investigate
      assignment: C
      fire_related: true
      alarms: [{level: 2, action: upgrade, becomes: "Building Fire (Commercial, Multi-Family or Industrial)"}]
      assumption: The upgrade to Class A makes this a building fire, with its site rules and later alarms.
    - name: Smoke Outside, Investigation
      assignment: H
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Still Alarm, Public Service
      assignment: H
      response_type: non-emergency
      alarms: [{level: 2, action: add, assignment: H}]
      assumption: A greater alarm adds one more Class H.
    - name: Water Rescue
      assignment: D (Water Rescue)
      alarms: [{level: 2, action: add, assignment: D}]
      priority: 1
      assumption: >-
        The table says Class D; this is read as its water rescue variant, with the boat. A greater alarm adds one more
        Class D. Priority 1 is assumed.
    - {name: Water Rescue / Limited Threat, assignment: M, alarms: [{level: 2, action: upgrade, assignment: D}]}

  rules:
    - {call_types: [Business Alarm, Residential Fire Alarm], site_tags: [target hazard], use: Class E}
    - call_types: [Business Alarm, Residential Fire Alarm]
      site_tags: [school]
      hours: Mon-Fri 07:00-17:00
      use: Class E
      assumption: School hours run up to, and do not include, 17:00. Holidays count as school days.
    - priority: 20
      call_types: [Business Alarm]
      site_tags: [target hazard, school]
      modes: [storm]
      use: H
      assumption: Storm Mode names business alarms only, so a residential fire alarm is not reduced.
    - {call_types: [Water Rescue / Limited Threat], modes: [storm], use: H}
    - {call_types: [Grass Fire, Investigate Fire Outside, "Smoke Outside, Investigation"], modes: [red flag], add: 1BFU}
    - call_types: ["Building Fire (Commercial, Multi-Family or Industrial)"]
      site_tags: [high-rise]
      use: A (High Rise)
      assumption: Holds at every hour, the school on the list included.
    - call_types:
        - Building Fire (Commercial, Multi-Family or Industrial)
        - Building Fire (High Rise, Site Specific)
        - House Fire
      zones: [Lowell Auto Aid]
      add: LFD
      assumption: Lowell joins every Class A first alarm in the zone, at a high-rise too. Later alarms do not repeat it.
    - {zones: [Out of City], notify: [Fire Chief or Deputy Chief of Operations]}
    - call_types: [Aircraft Emergency (at XNA)]
      notify: [Fire Chief or Deputy Chief of Operations]
      assumption: XNA lies outside the city, so this response always leaves it.

  staffing:
    minimum_on_duty: 35
    usual_on_duty: 36
    approver_roles: [battalion_chief]
    exception_notifies: [fire_chief]
    assumption: The 07:00 shift change, the roles told of a short shift, and which calls are fire related are assumed.

  crews:
    - {resource: E, minimum: 3}
    - {resource: L, minimum: 3}
    - {resource: R, minimum: 3}
    - {resource: R2, minimum: 2, assumption: "The matrix runs it with 2 at the low tiers, so 2 is its minimum."}
    - {resource: MED, minimum: 2, ems: true}
    - {resource: MED41, minimum: 2, ems: true, peak_only: true, assumption: Taken to be the peak-volume medic.}
    - {resource: BC, minimum: 1}

  tiers:
    - on_duty: 40
      crews: {L1: 4, MED1: 2, BC1: 2, E2: 4, R2: 3, MED2: 2, E3: 3, E4: 3, MED4: 2, L5: 4, MED5: 2, E6: 3, E7: 3, E8: 3}
    - on_duty: 39
      crews: {L1: 4, MED1: 2, BC1: 2, E2: 3, R2: 3, MED2: 2, E3: 3, E4: 3, MED4: 2, L5: 4, MED5: 2, E6: 3, E7: 3, E8: 3}
    - on_duty: 38
      crews: {L1: 3, MED1: 2, BC1: 2, E2: 4, R2: 3, MED2: 2, E3: 3, E4: 3, MED4: 2, L5: 3, MED5: 2, E6: 3, E7: 3, E8: 3}
    - on_duty: 37
      crews: {L1: 3, MED1: 2, BC1: 2, E2: 3, R2: 3, MED2: 2, E3: 3, E4: 3, MED4: 2, L5: 3, MED5: 2, E6: 3, E7: 3, E8: 3}
    - on_duty: 36
      crews: {L1: 3, MED1: 2, BC1: 2, E2: 3, R2: 2, MED2: 2, E3: 3, E4: 3, MED4: 2, L5: 3, MED5: 2, E6: 3, E7: 3, E8: 3}
    - on_duty: 35
      crews: {L1: 3, MED1: 2, BC1: 1, E2: 3, R2: 2, MED2: 2, E3: 3, E4: 3, MED4: 2, L5: 3, MED5: 2, E6: 3, E7: 3, E8: 3}

  coverage:
    covered_by: FC
    must_cover: [1, 5]
    fewest_available: 3
    reserve: 2FC 1MED
    aid_zones: [Out of City, Lowell Auto Aid]
    aid_call_types: [Aircraft Emergency (at XNA)]
    assumption: >-
      The policy leaves move-ups to the dispatcher. That a fire company covers a district, that Stations 1 and 5 are
      kept covered, and that nobody moves with fewer than 3 companies free are all assumed. It keeps the city
      protected while giving aid, and names no numbers: a reserve of two fire companies and a medic is assumed.

  sites:
    - {name: Bellview Elementary, address: 5400 S Bellview Rd, tags: [school]}
    - {name: Janie Darr Elementary, address: 6505 S Mt Hebron Rd, tags: [school]}
    - {name: Eastside Elementary, address: 505 E New Hope Rd, tags: [school]}
    - {name: Evening Star Elementary, address: 9649 W Pleasant Grove Rd, tags: [school]}
    - {name: Fairview Elementary, address: 3131 W Garrett Rd, tags: [school]}
    - {name: Bonnie Grimes Elementary, address: 1801 S 13th St, tags: [school]}
    - {name: Grace Hill Elementary, address: 901 N Dixieland Rd, tags: [school]}
    - {name: Russell D. Jones Elementary, address: 2926 S 1st St, tags: [school]}
    - {name: Joe Mathias Elementary, address: 1609 N 24th St, tags: [school]}
    - {name: Northside Elementary, address: 807 N 6th St, tags: [school]}
    - {name: Old Wire Elementary, address: 3001 S Old Wire Rd, tags: [school]}
    - {name: Reagan Elementary, address: 3904 W Olive St, tags: [school]}
    - {name: Frank Tillery Elementary, address: 211 S 7th St, tags: [school]}
    - {name: Westside Elementary, address: 2200 W Oak St, tags: [school]}
    - {name: Elmwood Middle School, address: 1610 S 13th St, tags: [school]}
    - {name: Kirksey Middle School, address: 101 W Price Ln, tags: [school]}
    - {name: Lingle Middle School, address: 901 N 13th St, tags: [school]}
    - {name: Oakdale Middle School, address: 511 N Dixieland Rd, tags: [school]}
    - {name: Rogers Heritage High School, address: 1114 S 5th St, tags: [school]}
    - {name: Rogers High School, address: 2300 S Dixieland Rd, tags: [school]}
    - {name: Rogers New Technology High School, address: 2922 S 1st St, tags: [school]}
    - name: Rogers Pre-Kindergarten Center
      address: 2710 N Woods Ln, Little Flock
      tags: [school]
      zones: [Out of City]
      assumption: Its address is in another town, so a response leaves the city.
    - {name: Arkansas Arts Academy, address: 506 W Poplar St, tags: [school]}
    - {name: Arkansas Arts Academy, address: 2005 S 12th St, tags: [school]}
    - {name: Haas Academy School, address: 121 W Poplar St, tags: [school, high-rise], latitude: 36.3305, longitude: -94.1175, assumption: Position assumed.}
    - {name: Office Tower, address: 5414 W Pinnacle Pointe Dr, tags: [target hazard, high-rise], latitude: 36.3030, longitude: -94.1885, assumption: Position assumed.}
    - {name: Office Tower, address: 5417 W Pinnacle Pointe Dr, tags: [target hazard, high-rise], latitude: 36.3024, longitude: -94.1890, assumption: Position assumed.}
    - {name: Office Tower, address: 3300 S Market St, tags: [target hazard, high-rise], latitude: 36.2995, longitude: -94.1850, assumption: Position assumed.}
    - {name: Office Tower, address: 901 N 47th St, tags: [target hazard, high-rise], latitude: 36.3420, longitude: -94.1805, assumption: Position assumed.}
    - {name: Office Tower, address: 903 N 47th St, tags: [target hazard, high-rise], latitude: 36.3426, longitude: -94.1805, assumption: Position assumed.}
    - {name: JB Hunt Building, address: 3333 S Pinnacle Hills Pkwy, tags: [target hazard, high-rise], latitude: 36.3010, longitude: -94.1870, assumption: Position assumed.}
    - {name: JB Hunt Tower, address: 5100 W JB Hunt Dr, tags: [target hazard, high-rise], latitude: 36.3000, longitude: -94.1835, assumption: Position assumed.}
    - {name: Benchmark Office Tower, address: 1805 N 2nd St, tags: [target hazard, high-rise], latitude: 36.3510, longitude: -94.1185, assumption: Position assumed.}
    - {name: SERCO Office Tower, address: 710 W Roselawn Dr, tags: [target hazard]}
    - {name: Embassy Suites Hotel and Spa, address: 3303 S Pinnacle Hills Pkwy, tags: [target hazard, high-rise], latitude: 36.3035, longitude: -94.1855, assumption: Position assumed.}
    - {name: Fairfield Inn and Suites, address: 4611 W Rozell St, tags: [target hazard, high-rise], latitude: 36.3375, longitude: -94.1795, assumption: Position assumed.}
    - {name: Candlewood Suites, address: 4601 W Rozell St, tags: [target hazard, high-rise], latitude: 36.3375, longitude: -94.1785, assumption: Position assumed.}
    - {name: Hyatt Place Hotel, address: 4610 W Walnut St, tags: [target hazard, high-rise], latitude: 36.3345, longitude: -94.1795, assumption: Position assumed.}
    - {name: Holiday Inn Hotel, address: 1803 S 52nd St, tags: [target hazard, high-rise], latitude: 36.3170, longitude: -94.1860, assumption: Position assumed.}
    - {name: Staybridge Suites, address: 1801 S 52nd St, tags: [target hazard, high-rise], latitude: 36.3178, longitude: -94.1860, assumption: Position assumed.}
    - {name: Country Inn and Suites, address: 4304 W Walnut St, tags: [target hazard, high-rise], latitude: 36.3345, longitude: -94.1755, assumption: Position assumed.}
    - {name: Aloft Hotel, address: 1103 S 52nd St, tags: [target hazard, high-rise], latitude: 36.3240, longitude: -94.1860, assumption: Position assumed.}
    - {name: Mainstay Suites, address: 301 S 45th St, tags: [target hazard, high-rise], latitude: 36.3315, longitude: -94.1780, assumption: Position assumed.}
    - {name: Residence Inn, address: 4611 W Locust St, tags: [target hazard, high-rise], latitude: 36.3360, longitude: -94.1797, assumption: Position assumed.}
    - {name: Homewood Suites, address: 4302 W Walnut St, tags: [target hazard, high-rise], latitude: 36.3345, longitude: -94.1745, assumption: Position assumed.}
    - {name: Hampton Inn, address: 4501 W Walnut St, tags: [target hazard, high-rise], latitude: 36.3335, longitude: -94.1778, assumption: Position assumed.}
    - {name: Microtel Inn and Suites, address: 909 S 8th St, tags: [target hazard, high-rise], latitude: 36.3235, longitude: -94.1265, assumption: Position assumed.}
    - {name: Mercy Medical Center, address: 2710 S Rife Medical Ln, tags: [target hazard, high-rise], latitude: 36.3085, longitude: -94.1790, assumption: Position assumed.}
    - {name: Mercy Physicians Plaza, address: 2708 S Rife Medical Ln, tags: [target hazard, high-rise], latitude: 36.3092, longitude: -94.1785, assumption: Position assumed.}
    - {name: Jamestown Health and Rehabilitation, address: 2001 S Hampton Pl, tags: [target hazard]}
    - {name: Innisfree Retirement Community, address: 300 S Innisfree Cir, tags: [target hazard]}
    - {name: Highlands of Rogers, address: 1149 W New Hope Rd, tags: [target hazard]}
    - {name: Highlands of Rogers, address: 1151 W New Hope Rd, tags: [target hazard]}
    - {name: Green Acres Easy Living, address: 2407 W Oak St, tags: [target hazard]}
    - {name: Apple Blossom Retirement Center, address: 2501 N 22nd St, tags: [target hazard]}
    - {name: Ashley Health and Rehabilitation, address: 2600 N 22nd St, tags: [target hazard]}
    - {name: Innisfree Health and Rehabilitation, address: 301 S 24th St, tags: [target hazard]}
    - {name: Mt. Carmel Community, address: 2200 W Laurel Ave, tags: [target hazard]}
    - {name: Highlands of NWA, address: 1513 S Dixieland Rd, tags: [target hazard]}
    - {name: Bekaert, address: 1 W Bekaert Dr, tags: [target hazard]}
    - {name: Glad Manufacturing, address: 1700 N 13th St, tags: [target hazard]}
    - {name: FM Corp, address: 3535 W Hudson Rd, tags: [target hazard]}
    - {name: Tyson Downtown Plant, address: 212 E Elm St, tags: [target hazard]}
    - {name: Tyson Chicken Quick, address: 400 W Olrich St, tags: [target hazard]}
    - {name: Tyson – TDC, address: 402 W Olrich St, tags: [target hazard]}
    - {name: Pinnacle Health and Rehabilitation, address: 1101 S Promenade Blvd, tags: [target hazard]}
    - {name: Magnolia Place Alzheimer's Center, address: 2000 S Hampton Pl, tags: [target hazard]}
    - {name: Center for Non Profits, address: 1200 W Walnut St, tags: [target hazard]}
    - {name: Primrose Retirement Center, address: 650 S Dodson Rd, tags: [target hazard]}
