format: 1

department:
  slug: russellville
  name: Russellville Fire Department
  time_zone: America/Chicago
  notice: >-
    An example, not for dispatch. Transcribed from the emergency incident response policy in the Russellville Fire
    Department Policy Manual (undated). The department has not checked it, and every value marked as assumed is
    invented.

stations:
  - {number: 1, name: Station 1, latitude: 35.2790, longitude: -93.1340, assumption: Station and position assumed.}
  - {number: 2, name: Station 2, latitude: 35.2930, longitude: -93.1640, assumption: Station and position assumed.}
  - {number: 3, name: Station 3, latitude: 35.2780, longitude: -93.0980, assumption: Station and position assumed.}
  - {number: 4, name: Station 4, latitude: 35.2540, longitude: -93.1400, assumption: Station and position assumed.}
  - {number: 5, name: Station 5, latitude: 35.3050, longitude: -93.1280, assumption: Station and position assumed.}

types:
  - {code: E, name: Engine company, aliases: [Engine]}
  - {code: L, name: Ladder company, aliases: [Ladder]}
  - {code: SQ, name: Squad company, aliases: [Squad]}
  - {code: BFU, name: Brush fire unit, aliases: [Brush unit]}
  - {code: BC, name: Battalion chief}
  - {code: M, name: Medic unit, aliases: [Medic]}
  - {code: RB, name: Rescue boat, aliases: [Boat]}
  - {code: H, name: Hazmat unit, aliases: [Hazmat]}

units:
  - {code: L1, name: Ladder 1, type: L, station: 1, assumption: Unit and station assumed.}
  - {code: SQ1, name: Squad 1, type: SQ, station: 1, assumption: Unit and station assumed.}
  - {code: M1, name: Medic 1, type: M, station: 1, assumption: Unit and station assumed.}
  - {code: BC1, name: Battalion 1, type: BC, station: 1, assumption: Unit and station assumed.}
  - {code: E2, name: Engine 2, type: E, station: 2, assumption: Unit and station assumed.}
  - {code: BFU2, name: Brush 2, type: BFU, station: 2, companion: E2, assumption: Unit and companion assumed.}
  - {code: RB2, name: Boat 2, type: RB, station: 2, assumption: Unit and station assumed.}
  - {code: E3, name: Engine 3, type: E, station: 3, assumption: Unit and station assumed.}
  - {code: L3, name: Ladder 3, type: L, station: 3, assumption: Unit and station assumed.}
  - {code: M3, name: Medic 3, type: M, station: 3, assumption: Unit and station assumed.}
  - {code: E4, name: Engine 4, type: E, station: 4, assumption: Unit and station assumed.}
  - {code: BFU4, name: Brush 4, type: BFU, station: 4, companion: E4, assumption: Unit and companion assumed.}
  - {code: E5, name: Engine 5, type: E, station: 5, assumption: Unit and station assumed.}
  - {code: H5, name: Hazmat 5, type: H, station: 5, assumption: Unit and station assumed.}

policy:
  settings:
    city: Russellville
    state: AR
    station_order: [1, 2, 3, 4, 5]
    assumption: >-
      The policy lists no greater alarms: the battalion chief upgrades a call. Ranking by proximity, the fallback
      station order and the travel estimate are assumed. It allows diversion to a higher priority but ranks no calls,
      so threats to life are taken as 1, fire alarms as 3 and the rest as 2.

  zones:
    - name: Outside County
      layer: Jurisdiction
      assumption: The policy gives no boundary, so CAD names this zone. Its rows outrank all others.
    - name: Outside City
      aliases: [In County]
      layer: Jurisdiction
      assumption: >-
        The policy gives no boundary, so CAD names this zone. Its rows outrank those for the interstate and FMA 1.
    - name: Interstate
      layer: Highway
      assumption: The policy gives no boundary, so CAD names this zone. Its rows outrank those for FMA 1.
    - name: FMA 1
      station_order: [1, 4, 5, 2, 3]
      boundary: POLYGON ((-93.1435 35.2939, -93.1155 35.2896, -93.1166 35.2632, -93.1601 35.2702, -93.1435 35.2939))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: FMA 2
      station_order: [2, 1, 5, 4, 3]
      boundary: >-
        POLYGON ((-93.1435 35.2939, -93.1601 35.2702, -93.1829 35.2608, -93.192 35.295, -93.17 35.322, -93.1575
        35.322, -93.1435 35.2939))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: FMA 3
      station_order: [3, 1, 5, 4, 2]
      boundary: >-
        POLYGON ((-93.1166 35.2632, -93.1155 35.2896, -93.0916 35.3073, -93.07 35.29, -93.075 35.25, -93.0995 35.2433,
        -93.1166 35.2632))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: FMA 4
      station_order: [4, 1, 3, 2, 5]
      boundary: >-
        POLYGON ((-93.1601 35.2702, -93.1166 35.2632, -93.0995 35.2433, -93.13 35.235, -93.18 35.25, -93.1829 35.2608,
        -93.1601 35.2702))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.
    - name: FMA 5
      station_order: [5, 1, 2, 3, 4]
      boundary: >-
        POLYGON ((-93.1155 35.2896, -93.1435 35.2939, -93.1575 35.322, -93.11 35.322, -93.0916 35.3073, -93.1155
        35.2896))
      assumption: Boundary and station order assumed, from the distance to each assumed station position.

  call_types:
    - {name: Active Shooter Incident, assignment: 2M 2E 1L 1BC 1SQ, priority: 1, assumption: Priority 1 is assumed.}
    - {name: Aircraft Emergency, assignment: 1M 2E 1L 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - {name: Aircraft Accident (Large-Scale), assignment: 2M 4E 1L 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - name: Animal Rescue
      assignment: 1M 1E
      response_type: non-emergency
      aliases: [{label: Animal Rescue (FMA 1), zones: [FMA 1]}]
    - name: Assist Other Agency (Police, etc.)
      assignment: 1E
      response_type: non-emergency
      aliases: [Assist Other Agency, {label: "Assist Other Agency (Police, etc.- FMA 1)", zones: [FMA 1]}]
    - name: Assist with Lifting
      assignment: 1E
      response_type: non-emergency
      aliases: [{label: Assist with Lifting (FMA 1), zones: [FMA 1]}]
    - name: Bomb Threat
      assignment: 1E 1BC
      response_type: non-emergency
      aliases: [{label: Bomb Threat (FMA 1), zones: [FMA 1]}]
    - name: Burn Complaint
      assignment: 1E
      response_type: non-emergency
      aliases: [{label: Burn Complaint (FMA 1), zones: [FMA 1]}]
    - name: Carbon Monoxide No Symptoms
      assignment: 1E
      response_type: non-emergency
      aliases: [{label: Carbon Monoxide No Symptoms (FMA 1), zones: [FMA 1]}]
    - name: Carbon Monoxide With Symptoms
      assignment: 1M 1E
      aliases: [{label: Carbon Monoxide With Symptoms (FMA 1), zones: [FMA 1]}]
      priority: 1
      assumption: Priority 1 is assumed.
    - name: Child Locked in Vehicle
      assignment: 1E
      aliases: [{label: Child Locked in Vehicle (FMA 1), zones: [FMA 1]}]
    - {name: Confined Space Rescue, assignment: 1M 2E 1L 1H 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - {name: Dumpster Fire, assignment: 1E, aliases: [{label: Dumpster Fire (FMA 1), zones: [FMA 1]}]}
    - name: Electrical Lines Down/Problem
      assignment: 1E
      aliases: [{label: Electrical Lines Down/Problem (FMA 1), zones: [FMA 1]}]
    - {name: Elevator Rescue, assignment: 1E 1L 1BC}
    - name: Fire Alarm - Residential
      assignment: 1E
      aliases: [{label: Fire Alarm - Residential (FMA 1), zones: [FMA 1]}]
      priority: 3
      assumption: Priority 3 is assumed.
    - {name: Fire Alarm - Commercial, assignment: 1E 1L 1BC, priority: 3, assumption: Priority 3 is assumed.}
    - name: Fire Alarm (Outside City)
      assignment: 1E 1BC
      aliases: [{label: Fire Alarm (Outside City), zones: [Outside City]}]
      priority: 3
      assumption: >-
        A call type of its own, because the label does not say what kind of building it is. Priority 3 is assumed.
    - name: Fluid/Hydrocarbon Spill (< 5 gallons)
      assignment: 1E
      response_type: non-emergency
      aliases: [{label: Fluid/Hydrocarbon Spill (< 5 gallons -FMA1), zones: [FMA 1]}]
    - name: Fluid/Hydrocarbon Spill (> 5 gallons)
      assignment: 1E 1H 1BC
      aliases: [{label: Fluid/Hydrocarbon Spill (> 5 gallons - FMA1), zones: [FMA 1]}]
    - name: Grass/Brush Fire
      assignment: 1E 1BFU
      aliases:
        - Grass Fire
        - Brush Fire
        - {label: Grass/Brush Fire (FMA 1), zones: [FMA 1]}
        - {label: Grass Fire (Interstate), zones: [Interstate]}
        - {label: Grass Fire (Outside City), zones: [Outside City]}
      assumption: The “Grass Fire” rows for the interstate and outside the city are read as this call type.
    - {name: Grass Fire Threatening Structure, assignment: 2E 1BFU 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - name: Gas Leak – Residential (Outside)
      assignment: 1E
      aliases: [{label: Gas Leak – Residential (Outside - FMA1), zones: [FMA 1]}]
    - name: Gas Leak – Residential (Inside)
      assignment: 1E
      aliases: [{label: Gas Leak - Residential (Inside - FMA1), zones: [FMA 1]}]
    - {name: Gas Leak – Main, assignment: 2E 1BC, aliases: [{label: Gas Leak - Main (FMA1), zones: [FMA 1]}]}
    - name: Gas Leak – Commercial, Multi-Family
      assignment: 2E 1H 1BC
      aliases: [{label: "Gas Leak – Commercial, Multi-Family (FMA1)", zones: [FMA 1]}]
    - {name: Gas Leak – Fire, assignment: 2E 1L 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - name: Hazardous Materials (Initial)
      assignment: 1E 1BC
      aliases:
        - Hazardous Materials
        - Hazardous Materials (Initial – In City)
        - {label: Hazardous Materials (Initial – In FMA1), zones: [FMA 1]}
        - {label: Hazardous Materials (In County), zones: [Outside City]}
        - {label: Hazardous Materials (Outside County), zones: [Outside County]}
      assumption: A report that is not marked as confirmed is an initial one.
    - {name: Hazardous Materials (Confirmed), assignment: 2E 1H 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - {name: High-Angle/Rope Rescue, assignment: 1M 2E 1L 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - name: Investigate Odor Unknown
      assignment: 1E
      response_type: non-emergency
      aliases: [{label: Investigate Odor Unknown (FMA 1), zones: [FMA 1]}]
    - {name: Major Emergency/Disaster, assignment: 2M 4E 1L 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - name: Mass Casualty Incidents
      assignment: 2M 2E 1L 1BC
      aliases: [Mass Casualty Incident]
      priority: 1
      assumption: Priority 1 is assumed.
    - {name: Medical Response, assignment: 1M 1E, aliases: [{label: Medical Response (FMA 1), zones: [FMA 1]}]}
    - name: Motor Vehicle Collision
      assignment: 1M 1E
      aliases:
        - {label: Motor Vehicle Collision (FMA 1), zones: [FMA 1]}
        - {label: Motor Vehicle Collision – Interstate, zones: [Interstate]}
        - {label: Motor Vehicle Collision – Outside City, zones: [Outside City]}
    - name: Motor Vehicle Collision – Extrication
      assignment: 1M 1E 1L 1BC
      aliases: [{label: Motor Vehicle Collision – Extrication (Outside City), zones: [Outside City]}]
      priority: 1
      assumption: Priority 1 is assumed.
    - name: Move Up
      assignment: 1E
      response_type: non-emergency
      leaves_available: true
      assumption: A company that moves up stays available, from where it is.
    - name: Railroad Emergency (Train Fire)
      assignment: 2E 1BC
      aliases: [{label: Railroad Emergency (Train Fire - FMA 1), zones: [FMA 1]}]
    - name: Railroad Emergency (Train Derailment)
      assignment: 3E 1L 1BC
      priority: 1
      assumption: Priority 1 is assumed.
    - name: Smoke Detector Sounding – No Signs
      assignment: 1E
      response_type: non-emergency
      aliases: [{label: Smoke Detector Sounding - No Signs (FMA 1), zones: [FMA 1]}]
    - {name: Smoke Detector with Signs, assignment: 1M 3E 1L 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - name: Smoke/Odor Check
      assignment: 1E
      response_type: non-emergency
      aliases: [{label: Smoke/Odor Check (FMA 1), zones: [FMA 1]}]
    - name: Still Alarm/Public Service
      assignment: 1E
      response_type: non-emergency
      aliases: [{label: Still Alarm/Public Service (FMA 1), zones: [FMA 1]}]
    - {name: Structure Fire (Residential), assignment: 1M 3E 1L 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - {name: Structure Fire (Commercial), assignment: 1M 3E 1L 1BC, priority: 1, assumption: Priority 1 is assumed.}
    - name: Structure Fire (Large-Scale Industrial/High-Rise)
      assignment: 1M 4E 2L 1BC
      priority: 1
      assumption: Priority 1 is assumed.
    - name: Structure Fire (Mutual Aid)
      assignment: 1E 1BC
      aliases: [{label: Structure Fire (Mutual Aid), zones: [Outside City]}]
      priority: 1
      assumption: >-
        A call type of its own, because the label does not say what kind of building it is. Priority 1 is assumed.
    - name: Technical Rescue (Trench/Building/Cave-In etc.)
      assignment: 1M 2E 1L 1BC
      aliases: [Technical Rescue]
      priority: 1
      assumption: Priority 1 is assumed.
    - name: Vehicle Fire (Passenger Vehicle)
      assignment: 1E
      aliases: [{label: Vehicle Fire (Passenger Vehicle - FMA 1), zones: [FMA 1]}]
    - {name: Vehicle Fire (Large Truck Fire), assignment: 2E 1BC}
    - {name: Water Rescue, assignment: 1M 2E 1L 1RB 1BC, priority: 1, assumption: Priority 1 is assumed.}

  rules:
    - {call_types: [Animal Rescue], zones: [FMA 1], use: 1L}
    - {call_types: ["Assist Other Agency (Police, etc.)"], zones: [FMA 1], use: 1L}
    - {call_types: [Assist with Lifting], zones: [FMA 1], use: 1L}
    - {call_types: [Bomb Threat], zones: [FMA 1], use: 1L 1BC}
    - {call_types: [Burn Complaint], zones: [FMA 1], use: 1L}
    - call_types: [Carbon Monoxide No Symptoms]
      zones: [FMA 1]
      use: 1L
      assumption: The table lists this call twice, as 1E and 1L. The second row is read as FMA 1.
    - {call_types: [Carbon Monoxide With Symptoms], zones: [FMA 1], use: 1M 1L}
    - {call_types: [Child Locked in Vehicle], zones: [FMA 1], use: 1L}
    - {call_types: [Dumpster Fire], zones: [FMA 1], use: 1SQ 1L}
    - {call_types: [Electrical Lines Down/Problem], zones: [FMA 1], use: 1L}
    - {call_types: [Fire Alarm - Residential], zones: [FMA 1], use: 1L}
    - {call_types: [Fluid/Hydrocarbon Spill (< 5 gallons)], zones: [FMA 1], use: 1L}
    - {call_types: [Fluid/Hydrocarbon Spill (> 5 gallons)], zones: [FMA 1], use: 1L 1H 1BC}
    - {call_types: [Grass/Brush Fire], zones: [FMA 1], use: 1SQ 1E}
    - {call_types: [Gas Leak – Residential (Outside)], zones: [FMA 1], use: 1L}
    - {call_types: [Gas Leak – Residential (Inside)], zones: [FMA 1], use: 1L 1SQ}
    - {call_types: [Gas Leak – Main], zones: [FMA 1], use: 1E 1L 1BC}
    - {call_types: ["Gas Leak – Commercial, Multi-Family"], zones: [FMA 1], use: 1E 1L 1H 1BC}
    - {call_types: [Hazardous Materials (Initial)], zones: [FMA 1], use: 1L 1BC}
    - {call_types: [Investigate Odor Unknown], zones: [FMA 1], use: 1L}
    - {call_types: [Medical Response], zones: [FMA 1], use: 1M}
    - {call_types: [Motor Vehicle Collision], zones: [FMA 1], use: 1M 1L}
    - {call_types: [Railroad Emergency (Train Fire)], zones: [FMA 1], use: 1E 1L 1BC}
    - {call_types: [Smoke Detector Sounding – No Signs], zones: [FMA 1], use: 1L}
    - {call_types: [Smoke/Odor Check], zones: [FMA 1], use: 1L}
    - call_types: [Still Alarm/Public Service]
      zones: [FMA 1]
      use: 1L
      assumption: The table lists this call twice, as 1E and 1L. The second row is read as FMA 1.
    - {call_types: [Vehicle Fire (Passenger Vehicle)], zones: [FMA 1], use: 1L}
    - {priority: 20, call_types: [Grass/Brush Fire], zones: [Interstate], use: 2E 1BFU 1BC}
    - {priority: 20, call_types: [Motor Vehicle Collision], zones: [Interstate], use: 1M 2E 1BC}
    - priority: 30
      call_types: [Grass/Brush Fire]
      zones: [Outside City, Outside County]
      use: 1E 1BFU 1BC
      assumption: The row for outside the city holds outside the county too.
    - priority: 30
      call_types: [Hazardous Materials (Initial), Hazardous Materials (Confirmed)]
      zones: [Outside City]
      use: 1H 1BC
      assumption: “In County” is read as outside the city. The row holds for initial and confirmed reports alike.
    - priority: 30
      call_types: [Motor Vehicle Collision]
      zones: [Outside City, Outside County]
      use: 1E 1BC
      assumption: The row for outside the city holds outside the county too.
    - priority: 30
      call_types: [Motor Vehicle Collision – Extrication]
      zones: [Outside City, Outside County]
      use: 1E 1BC
      assumption: The row for outside the city holds outside the county too.
    - priority: 30
      call_types: [Fire Alarm - Residential, Fire Alarm - Commercial]
      zones: [Outside City, Outside County]
      use: 1E 1BC
      assumption: “Fire Alarm (Outside City)” holds for every fire alarm outside the city or county.
    - priority: 30
      call_types:
        - Structure Fire (Residential)
        - Structure Fire (Commercial)
        - Structure Fire (Large-Scale Industrial/High-Rise)
      zones: [Outside City, Outside County]
      use: 1E 1BC
      assumption: “Structure Fire (Mutual Aid)” holds for every structure fire outside the city or county.
    - priority: 40
      call_types: [Hazardous Materials (Initial), Hazardous Materials (Confirmed)]
      zones: [Outside County]
      use: 1H
      response_type: non-emergency
      assumption: The row holds for initial and confirmed reports alike.

  command:
    upgrade_notifies: [Battalion Chief]
    assumption: >-
      The battalion chief monitors calls and upgrades them. That is read as a duty, not a monopoly: dispatch or any
      officer may upgrade, and the chief is told.

  coverage:
    reserve: 2 E or L, 1M
    aid_zones: [Outside City, Outside County]
    assumption: >-
      The policy keeps the city protected while giving aid, and names no numbers. Two fire companies and a medic are
      assumed.
