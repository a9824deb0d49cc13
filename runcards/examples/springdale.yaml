format: 1

department:
  slug: springdale
  name: Springdale Fire Department
  time_zone: America/Chicago
  notice: >-
    An example, not for dispatch. Transcribed from the Springdale Fire Department Dispatch Policy and Guideline
    Manual, section 11, Run Assignments (December 2010). The department has not checked it, and every value marked as
    assumed is invented.

stations:
  - {number: 1, name: Station 1, latitude: 36.1830, longitude: -94.1335, assumption: Station and position assumed.}
  - {number: 2, name: Station 2, latitude: 36.1990, longitude: -94.1400, assumption: Station and position assumed.}
  - {number: 3, name: Station 3, latitude: 36.1760, longitude: -94.1020, assumption: Station and position assumed.}
  - {number: 4, name: Station 4, latitude: 36.1950, longitude: -94.1720, assumption: Station and position assumed.}
  - {number: 5, name: Station 5, latitude: 36.1560, longitude: -94.1250, assumption: Station and position assumed.}
  - {number: 6, name: Station 6, latitude: 36.1620, longitude: -94.1790, assumption: Station and position assumed.}

agencies:
  - code: LOWELLFD
    name: Lowell Fire Department
    latitude: 36.2555
    longitude: -94.1330
    assumption: Position assumed.
  - code: ROGERSFD
    name: Rogers Fire Department
    latitude: 36.2765
    longitude: -94.1700
    assumption: Position assumed.
  - code: JOHNSONFD
    name: Johnson Fire Department
    latitude: 36.1330
    longitude: -94.1660
    assumption: Position assumed.
  - code: EASTRURAL
    name: East Rural Fire Department
    latitude: 36.1700
    longitude: -94.0300
    assumption: "Invented: the policy names no rural agency."
  - code: WESTRURAL
    name: West Rural Fire Department
    latitude: 36.1850
    longitude: -94.2550
    assumption: "Invented: the policy names no rural agency."

types:
  - {code: E, name: Engine company, aliases: [Engine]}
  - {code: T, name: Truck company, aliases: [Truck]}
  - {code: SQ, name: Squad}
  - {code: R, name: Rescue company, aliases: [Rescue]}
  - {code: STAT, name: STAT unit}
  - {code: BC, name: Battalion chief}
  - {code: USAR, name: Urban search and rescue unit}
  - {code: TANKER, name: Tanker, outside: true}

units:
  - {code: E1, name: Engine 1, type: E, station: 1, assumption: Unit and station assumed.}
  - {code: E2, name: Engine 2, type: E, station: 2, assumption: Unit and station assumed.}
  - {code: E3, name: Engine 3, type: E, station: 3, assumption: Unit and station assumed.}
  - {code: E4, name: Engine 4, type: E, station: 4, assumption: Station assumed.}
  - {code: E5, name: Engine 5, type: E, station: 5, assumption: Unit and station assumed.}
  - {code: T1, name: Truck 1, type: T, station: 1, assumption: Unit and station assumed.}
  - {code: T6, name: Truck 6, type: T, station: 6, assumption: Station assumed.}
  - {code: SQ1, name: Squad 1, type: SQ, station: 1, assumption: Unit and station assumed.}
  - {code: SQ2, name: Squad 2, type: SQ, station: 2, assumption: Unit and station assumed.}
  - {code: SQ3, name: Squad 3, type: SQ, station: 3, assumption: Unit and station assumed.}
  - {code: R1, name: Rescue 1, type: R, station: 1, assumption: Station assumed.}
  - {code: R2, name: Rescue 2, type: R, station: 5, assumption: Station assumed.}
  - {code: STAT1, name: STAT 1, type: STAT, station: 1, assumption: Station assumed.}
  - {code: B1, name: Battalion 1, type: BC, station: 1, assumption: Station assumed.}
  - {code: USAR1, name: USAR 1, type: USAR, station: 5, assumption: Station assumed.}
  - code: LOWELL41
    name: Lowell Engine 41
    type: E
    agency: LOWELLFD
    assumption: Station 41 is taken to send an engine.
  - {code: ROGERS, name: Rogers Engine, type: E, agency: ROGERSFD, assumption: Taken to be an engine.}
  - {code: JOHNSON, name: Johnson Engine, type: E, agency: JOHNSONFD, assumption: Taken to be an engine.}
  - {code: EAST1, name: East Tanker 1, type: TANKER, agency: EASTRURAL, assumption: Unit assumed.}
  - {code: EAST2, name: East Tanker 2, type: TANKER, agency: EASTRURAL, assumption: Unit assumed.}
  - {code: EAST3, name: East Tanker 3, type: TANKER, agency: EASTRURAL, assumption: Unit assumed.}
  - {code: WEST1, name: West Tanker 1, type: TANKER, agency: WESTRURAL, assumption: Unit assumed.}
  - {code: WEST2, name: West Tanker 2, type: TANKER, agency: WESTRURAL, assumption: Unit assumed.}
  - {code: WEST3, name: West Tanker 3, type: TANKER, agency: WESTRURAL, assumption: Unit assumed.}

policy:
  settings:
    city: Springdale
    state: AR
    station_order: [1, 2, 3, 4, 5, 6]
    assumption: >-
      The policy gives no response types, so every call is an emergency. Ranking by proximity, the fallback station
      order and the travel estimate are assumed.

  conditions:
    - {name: exposures, aliases: [exposure]}
    - {name: no exposures, assumption: The default card already assumes this.}
    - {name: symptoms, aliases: [signs of illness]}
    - {name: no symptoms, assumption: The default card already assumes this.}
    - {name: no occupants}
    - {name: occupants present}
    - {name: entrapment, aliases: [possible entrapment, confirmed entrapment]}
    - {name: rollover, aliases: [unstable vehicle]}
    - {name: all occupants out, aliases: [occupants out]}
    - {name: large spill}
    - {name: confirmed fire, aliases: [visible fire, working fire]}
    - {name: visible smoke, aliases: [smoke showing]}
    - {name: cancelled, aliases: [canceled, cancelled prior to dispatch]}

  occupancies:
    - {name: apartment, aliases: [Apartment Building, apartments]}
    - {name: commercial, aliases: [Commercial Building]}
    - {name: nursing home}
    - {name: hospital}
    - {name: hotel, aliases: [motel, Hotel or Motel]}
    - {name: industrial, aliases: [Industrial Building]}
    - {name: strip mall}
    - {name: school}
    - {name: high occupancy, aliases: [High Occupancy Structure, Other High Occupancy Structures]}
    - name: assembly
      aliases: [Assembly occupancy during event, assembly during event, church, stadium, open stadium, night club]
      assumption: An assembly occupancy is taken to be in use when a call names it.
    - {name: duplex}
    - {name: house, aliases: [single family]}
    - {name: parking garage, aliases: [parking structure]}

  site_tags:
    - {name: tanker, assumption: Stands for the addresses that CAD marks for tankers. The policy does not list them.}

  zones:
    - name: Fire District
      layer: Fire District
      boundary: POLYGON ((-94.1350 36.1842, -94.1220 36.1842, -94.1220 36.1858, -94.1350 36.1858, -94.1350 36.1842))
      assumption: >-
        The policy's strip runs 300 feet either side of Emma Avenue from Shiloh Street to Laura Street. Its
        coordinates are assumed.
    - {name: I-540 69-72, layer: Highway, assumption: Exits 69 to 72. CAD names this zone.}
    - {name: I-540 72-73, layer: Highway, assumption: Exits 72 to 73. CAD names this zone.}
    - {name: I-540 73-78, layer: Highway, assumption: Exits 73 to 78. CAD names this zone.}
    - {name: I-540 78-81, layer: Highway, assumption: Exits 78 to 81. CAD names this zone.}
    - name: I-540
      aliases: [Interstate 540, Interstate]
      layer: Highway
      assumption: The interstate, segment unknown. CAD names this zone.
    - name: FMA 1
      station_order: [1, 2, 5, 3, 4, 6]
      agency_order: [EASTRURAL, WESTRURAL]
      boundary: >-
        POLYGON ((-94.154 36.1864, -94.1116 36.1977, -94.1206 36.1713, -94.151 36.165, -94.1589 36.1762, -94.154
        36.1864))
      assumption: Boundary, station order and agency order assumed, from the distances between assumed positions.
    - name: FMA 2
      station_order: [2, 1, 4, 3, 5, 6]
      agency_order: [EASTRURAL, WESTRURAL]
      boundary: >-
        POLYGON ((-94.1116 36.1977, -94.154 36.1864, -94.1633 36.235, -94.115 36.235, -94.094 36.2166, -94.1116
        36.1977))
      assumption: Boundary, station order and agency order assumed, from the distances between assumed positions.
    - name: FMA 3
      station_order: [3, 1, 5, 2, 4, 6]
      agency_order: [EASTRURAL, WESTRURAL]
      boundary: >-
        POLYGON ((-94.1206 36.1713, -94.1116 36.1977, -94.094 36.2166, -94.075 36.2, -94.075 36.15, -94.0883 36.1471,
        -94.1206 36.1713))
      assumption: Boundary, station order and agency order assumed, from the distances between assumed positions.
    - name: FMA 4
      station_order: [4, 2, 6, 1, 5, 3]
      agency_order: [WESTRURAL, EASTRURAL]
      boundary: >-
        POLYGON ((-94.154 36.1864, -94.1589 36.1762, -94.2137 36.1838, -94.215 36.19, -94.19 36.235, -94.1633 36.235,
        -94.154 36.1864))
      assumption: Boundary, station order and agency order assumed, from the distances between assumed positions.
    - name: FMA 5
      station_order: [5, 1, 3, 6, 2, 4]
      agency_order: [EASTRURAL, WESTRURAL]
      boundary: >-
        POLYGON ((-94.151 36.165, -94.1206 36.1713, -94.0883 36.1471, -94.13 36.138, -94.1554 36.1394, -94.151
        36.165))
      assumption: Boundary, station order and agency order assumed, from the distances between assumed positions.
    - name: FMA 6
      station_order: [6, 4, 1, 5, 2, 3]
      agency_order: [WESTRURAL, EASTRURAL]
      boundary: >-
        POLYGON ((-94.1589 36.1762, -94.151 36.165, -94.1554 36.1394, -94.205 36.142, -94.2137 36.1838, -94.1589
        36.1762))
      assumption: Boundary, station order and agency order assumed, from the distances between assumed positions.

  classes:
    - code: Level 1
      assignment: 1 Engine or 1 Truck
      upgrades_to: Level 2
      assumption: A greater alarm upgrades every card to the Level above, up to Level 4.
    - code: Level 1 Rescue Assist
      assignment: 1 Engine & 1 Squad
      upgrades_to: Level 2
      note: In FMA 1 a rescue assist may be modified.
      assumption: The policy does not say how, so the card is the same there and any change is recorded on the incident.
    - {code: Level 1 Grass Fire, assignment: 1 Engine & STAT 1, upgrades_to: Level 2}
    - {code: Level 1 Interstate Grass Fire, assignment: 2 Engines & STAT 1, upgrades_to: Level 2}
    - {code: Level 1+1, assignment: 2 Engines & 1 Squad, upgrades_to: Level 2}
    - code: Parking Garage
      assignment: 2 Engines, 1 Truck, Rescue 1, 1 Squad & STAT 1
      upgrades_to: Level 3
      assumption: This card has no Level. It is of Level 2 strength, so a greater alarm goes to Level 3.
    - {code: Level 2, assignment: "2 Engines, 1 Truck, Rescue 1, 1 Squad & Battalion 1", upgrades_to: Level 3}
    - {code: Level 3, assignment: "3 Engines, 1 Truck, Rescue 1, 2 Squads & Battalion 1", upgrades_to: Level 4}
    - code: Level 4
      assignment: 4 Engines, 2 Trucks, Rescue 1 & 3 Squads
      note: >-
        Usually called by a chief officer on scene, for a working fire in a large commercial or industrial building or
        one of four or more stories.
      assumption: The policy lists no battalion chief. Level 4 is only reached by upgrade, so Battalion 1 stays.
    - code: RIT
      assignment: 1 Engine or 1 Truck as RIT, 1 Squad as RIT
      special: true
      note: On request only.
      assumption: Read as one truck or engine, and one squad.
    - code: Mayday
      assignment: 1 Engine, 1 Engine or 1 Truck & 1 Squad
      special: true
      requested_by:
        [Battalion 1, B1, Chief, Chief Officer, Battalion Chief, Division Chief, Assistant Chief, Deputy Chief,
         Fire Chief]
      note: Only when Battalion 1 or a chief officer asks for it.
      assumption: The policy does not list its chief officers. These ranks are assumed.
    - {code: Tanker, assignment: 3 Tankers, special: true, note: From the nearest rural agency.}
    - code: Technical Rescue Support
      assignment: R2 & USAR1
      special: true
      note: On request only, for a technical rescue.
      assumption: The policy names the two units but no class. Either can also be requested alone.

  call_types:
    - name: Controlled or Illegal Burning Complaint
      assignment: Level 1
      aliases: [Burning Complaint, Controlled Burning Complaint, Illegal Burning Complaint]
    - {name: Carbon Monoxide (CO) Detector, assignment: Level 1, aliases: [Carbon Monoxide Detector, CO Detector]}
    - {name: Dumpster Fire, assignment: Level 1}
    - {name: Explosion Heard, assignment: Level 1}
    - {name: Gas Meter Broken, assignment: Level 1}
    - {name: Odor Investigation, assignment: Level 1}
    - name: Smoke Detector w/ Occupants Present
      assignment: Level 1
      aliases: [Smoke Detector, Smoke Detector with Occupants Present]
    - {name: Smoke Investigation, assignment: Level 1, note: For smoke outside a structure.}
    - name: Small Spill
      assignment: Level 1
      aliases: [{label: Fuel Spill, conditions: [large spill]}, {label: Large Spill, conditions: [large spill]}]
      assumption: The policy lists “Fuel Spill” under Level 2, so that label means a large spill.
    - {name: Tree Fire, assignment: Level 1}
    - {name: Utility Lines, assignment: Level 1, aliases: [Utility Line]}
    - {name: Utility Pole Fire, assignment: Level 1}
    - name: Vehicle Fire
      assignment: Level 1
      aliases: [Vehicle Fire w/ No Exposures, Vehicle Fire with No Exposures]
      note: For cars, vans and motorcycles.
    - {name: Mutual Aid, assignment: Level 1, note: For fire aid given outside the city.}
    - name: Automatic Alarms
      assignment: Level 1
      aliases: [Automatic Alarm, Automatic Alarms – Cancelled prior to dispatch]
      note: Only for an alarm that was cancelled before dispatch. Any other is Automatic Fire Alarms.
    - name: Medical and Trauma Emergencies
      assignment: Level 1 Rescue Assist
      aliases: [Medical and Trauma Emergency, Medical Emergency, Trauma Emergency]
    - name: Bomb Threats
      assignment: Level 1 Rescue Assist
      aliases: [Bomb Threat]
      note: The squad may go alone.
      assumption: Both units are recommended. Sending the squad alone is a change recorded on the incident.
    - name: Police Department Standby
      assignment: Level 1 Rescue Assist
      aliases: [Police Standby]
      note: >-
        For the bomb squad or special response team. Battalion 1 may change the assignment, and the squad may go
        alone.
      assumption: Both units are recommended. Battalion 1's change is recorded on the incident.
    - name: Motor Vehicle Accident
      assignment: Level 1 Rescue Assist
      aliases:
        - Motor Vehicle Accidents
        - {label: Motor Vehicle Accidents – Confirmed or possible entrapment, conditions: [entrapment]}
        - {label: Rollover Accidents and/or Unstable Vehicle, conditions: [rollover]}
        - {label: Rollover Accident and/or Unstable Vehicle, conditions: [rollover]}
        - {label: Rollover Accidents, conditions: [rollover]}
        - {label: Rollover Accident, conditions: [rollover]}
        - {label: Unstable Vehicle, conditions: [rollover]}
      note: Possible entrapment, a rollover or an unstable vehicle calls for Level 2.
      assumption: >-
        The policy lists accidents only with entrapment or a rollover, at Level 2. Any other is read as a rescue
        assist, whether its label is singular or plural.
    - {name: Grass or Brush Fire, assignment: Level 1 Grass Fire, aliases: [Grass Fire, Brush Fire]}
    - {name: Utility or Semi Truck Fire, assignment: Level 1+1, aliases: [Utility Truck Fire, Semi Truck Fire]}
    - {name: Parking Structure Fire, assignment: Parking Garage, aliases: [Parking Garage Fire, Parking Garage Fires]}
    - name: Structure Fire
      assignment: Level 2
      aliases: [Minimum Assignment to any Structure Fire, Fire Threatening a Structure]
    - {name: Automatic Fire Alarms, assignment: Level 2, aliases: [Automatic Fire Alarm, Sprinkler Water Flow]}
    - {name: Explosion, assignment: Level 2, aliases: [Confirmed Explosion]}
    - {name: Hazardous Materials Incident, assignment: Level 2}
    - name: Smoke Detector Sounding
      assignment: Level 2
      assumption: The policy lists this label for an empty building, so that is taken unless occupants are reported.
    - {name: Train or Rail Car Fire, assignment: Level 2, aliases: [Train Fire, Rail Car Fire]}
    - {name: Tanker Truck Fire, assignment: Level 2}
    - {name: Smell of Smoke Inside Structure, assignment: Level 2}
    - name: Technical Rescues
      assignment: Level 2
      aliases:
        - Technical Rescue
        - Collapsed Building
        - Water Rescue
        - High-Angle Rescue
        - Roof Top Rescue
        - Confined Space Rescue
        - Trench Collapse
      note: R2 and USAR 1 can be requested.
    - name: Industrial Accidents
      assignment: Level 2
      aliases: [Industrial Accident]
      assumption: Entrapment is taken as possible. The policy gives no smaller card.
    - name: Elevator
      assignment: Level 2
      aliases: [Elevator Rescue]
      assumption: Occupants are taken as possible. The policy gives no smaller card.
    - name: Aircraft Emergency
      assignment: Level 3
      aliases: [Aircraft Emergencies, All Aircraft Emergencies]
      note: Alerts at Springdale Airport and XNA have a policy of their own.

  rules:
    - call_types: [Carbon Monoxide (CO) Detector]
      conditions: [symptoms]
      use: Level 1 Rescue Assist
      assumption: The policy gives no card for symptoms. Read as a medical call.
    - call_types: [Grass or Brush Fire]
      zones: [I-540 69-72, I-540 72-73, I-540 73-78, I-540 78-81, I-540]
      use: Level 1 Interstate Grass Fire
    - {call_types: [Automatic Fire Alarms], conditions: [cancelled], use: Level 1}
    - {call_types: [Smoke Detector Sounding], conditions: [occupants present], use: Level 1}
    - call_types: [Motor Vehicle Accident]
      conditions: [rollover]
      unless: {conditions: [all occupants out]}
      use: Level 2
    - {call_types: [Motor Vehicle Accident], conditions: [entrapment], use: Level 2}
    - priority: 20
      call_types:
        - Controlled or Illegal Burning Complaint
        - Dumpster Fire
        - Tree Fire
        - Utility Pole Fire
        - Vehicle Fire
        - Grass or Brush Fire
        - Utility or Semi Truck Fire
      conditions: [exposures]
      use: Level 2
      assumption: A fire with exposures is read as one that threatens a structure.
    - priority: 20
      call_types: [Smoke Detector w/ Occupants Present, Smoke Detector Sounding]
      conditions: [no occupants]
      use: Level 2
    - {priority: 20, call_types: [Small Spill], conditions: [large spill], use: Level 2}
    - priority: 20
      call_types: [Explosion Heard, Smoke Detector w/ Occupants Present, Smoke Detector Sounding, Automatic Fire Alarms]
      conditions: [confirmed fire, visible smoke]
      use: Level 2
      assumption: Smoke or fire makes this a confirmed explosion or a structure fire.
    - priority: 20
      call_types: [Gas Meter Broken]
      conditions: [confirmed fire]
      use: Level 2
      assumption: A burning meter is read as a fire that threatens a structure.
    - priority: 30
      call_types: [Vehicle Fire, Utility or Semi Truck Fire]
      occupancies: [parking garage]
      use: Parking Garage
      assumption: Holds for any vehicle, with or without exposures.
    - priority: 40
      occupancies:
        - apartment
        - commercial
        - nursing home
        - hospital
        - hotel
        - industrial
        - strip mall
        - school
        - high occupancy
        - assembly
      conditions: [confirmed fire, visible smoke]
      use: Level 3
      assumption: Any call counts as a structure fire once smoke or fire is seen in one of these, an alarm or an odor too.
    - priority: 40
      call_types: [Structure Fire, Parking Structure Fire]
      zones: [Fire District]
      use: Level 3
      assumption: A parking structure counts as a structure.
    - call_types: [Parking Structure Fire]
      zones: [Fire District]
      add: STAT 1
      assumption: Level 3 does not take STAT 1 off a garage fire.
    - priority: 40
      call_types:
        - Automatic Fire Alarms
        - Smoke Detector w/ Occupants Present
        - Smoke Detector Sounding
        - Smell of Smoke Inside Structure
      zones: [Fire District]
      conditions: [confirmed fire, visible smoke]
      use: Level 3
      assumption: An alarm or a smell of smoke counts as a structure fire once smoke or fire is seen.
    - call_types:
        - Structure Fire
        - Parking Structure Fire
        - Dumpster Fire
        - Tree Fire
        - Utility Pole Fire
        - Vehicle Fire
        - Grass or Brush Fire
        - Utility or Semi Truck Fire
        - Train or Rail Car Fire
        - Tanker Truck Fire
      site_tags: [tanker]
      add: 3 Tankers
      assumption: At these addresses tankers go on the first alarm of any fire. An alarm or an odor is not yet a fire.
    - zones: [I-540 69-72]
      only_response: emergency
      include: T6, JOHNSON
      in_place_of: E
      replaced_by: 1E
      note: Companies come from both directions and never cross the median.
      assumption: The two companies take the card's engine places. One that is busy is replaced by the closest engine.
    - zones: [I-540 72-73]
      only_response: emergency
      include: E4, T6
      in_place_of: E
      replaced_by: 1E
      note: Companies come from both directions and never cross the median.
      assumption: The two companies take the card's engine places. One that is busy is replaced by the closest engine.
    - zones: [I-540 73-78]
      only_response: emergency
      include: E4, LOWELL41
      in_place_of: E
      replaced_by: 1E
      note: Companies come from both directions and never cross the median.
      assumption: The two companies take the card's engine places. One that is busy is replaced by the closest engine.
    - zones: [I-540 78-81]
      only_response: emergency
      include: LOWELL41, ROGERS
      in_place_of: E
      replaced_by: 1E
      note: Companies come from both directions and never cross the median.
      assumption: The two companies take the card's engine places. One that is busy is replaced by the closest engine.
    - zones: [I-540]
      only_response: emergency
      include: 2E
      note: Companies come from both directions and never cross the median.
      assumption: With the segment unknown, the two closest engines go.
    - {zones: [I-540 69-72, I-540 72-73, I-540 73-78, I-540 78-81, I-540], notify: [Arkansas State Police]}
    - site_tags: [tanker]
      conditions: [confirmed fire, visible smoke]
      include: 3 Tankers
      assumption: Any other call at these addresses is a fire once smoke or fire is seen.

  sites:
    - name: Example Feed Mill
      address: 100 Example Farm Rd
      tags: [tanker]
      occupancy: industrial
      latitude: 36.1650
      longitude: -94.0850
      assumption: Invented, with its position, to show the tanker rule.
