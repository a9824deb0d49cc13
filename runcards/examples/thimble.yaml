format: 1

department:
  slug: thimble
  name: Thimble Valley Volunteer Fire District
  time_zone: America/New_York
  notice: >-
    An example, not for dispatch. This district is made up, as are its neighbours, its river, every position and its
    whole policy.

# The river runs from north to south between the boxes, along longitude -77.80. The district's one bridge is Bridge St,
# in the village. The next are at Needle Gap and on the expressway. The streets are in thimble.streets.geojson.
#
#                             = Needle Gap (9)
#                   Box 301   ~  Box 104
#                  Station 3  ~
#   Bobbin Mills    Box 101   =  Box 103     Spindle Lake
#       (5)        Station 1  ~  Ferry Landing   (7)
#                   Box 102   ~  Box 201
#                             ~ Station 2
#                  ---------- = ---------- Valley Expy

stations:
  - {number: 1, name: Village, latitude: 41.620, longitude: -77.812}
  - {number: 2, name: East Bank, latitude: 41.585, longitude: -77.785}
  - {number: 3, name: The Ridge, latitude: 41.665, longitude: -77.835}

agencies:
  - {code: BOBBIN, name: Bobbin Mills, latitude: 41.595, longitude: -77.905}
  - {code: SPINDLE, name: Spindle Lake, latitude: 41.625, longitude: -77.700}
  - {code: NEEDLE, name: Needle Gap, latitude: 41.715, longitude: -77.790}
  - {code: VEMS, name: Valley EMS, latitude: 41.545, longitude: -77.830}

types:
  - {code: E, name: Engine}
  - {code: L, name: Ladder, aliases: [Truck]}
  - {code: TK, name: Tanker, aliases: [Tender]}
  - {code: R, name: Rescue}
  - {code: BR, name: Brush unit}
  - {code: BOAT, name: Boat}
  - {code: A, name: Ambulance}
  - {code: M, name: Medic, outside: true}
  - {code: DC, name: Duty chief}

equipment:
  - {code: TOOLS, name: Extrication tools}
  - {code: LIGHTS, name: Light tower}

units:
  - {code: E1, name: Engine 1, type: E, station: 1}
  - {code: L1, name: Ladder 1, type: L, station: 1}
  - {code: R1, name: Rescue 1, type: R, station: 1, equipment: [TOOLS]}
  - {code: A1, name: Ambulance 1, type: A, station: 1}
  - {code: E2, name: Engine 2, type: E, station: 2, equipment: [LIGHTS]}
  - {code: TK2, name: Tanker 2, type: TK, station: 2}
  - {code: BOAT2, name: Boat 2, type: BOAT, station: 2}
  - {code: E3, name: Engine 3, type: E, station: 3, equipment: [TOOLS]}
  - {code: TK3, name: Tanker 3, type: TK, station: 3}
  - {code: BR3, name: Brush 3, type: BR, station: 3}
  - {code: DC1, name: Duty Chief 1, type: DC}
  - {code: E5, name: Bobbin Mills Engine 5, type: E, agency: BOBBIN}
  - {code: E51, name: Bobbin Mills Engine 51, type: E, agency: BOBBIN}
  - {code: L5, name: Bobbin Mills Ladder 5, type: L, agency: BOBBIN}
  - {code: TK5, name: Bobbin Mills Tanker 5, type: TK, agency: BOBBIN}
  - {code: E7, name: Spindle Lake Engine 7, type: E, agency: SPINDLE}
  - {code: E71, name: Spindle Lake Engine 71, type: E, agency: SPINDLE}
  - {code: TK7, name: Spindle Lake Tanker 7, type: TK, agency: SPINDLE}
  - {code: BOAT7, name: Spindle Lake Boat 7, type: BOAT, agency: SPINDLE}
  - {code: E9, name: Needle Gap Engine 9, type: E, agency: NEEDLE}
  - {code: R9, name: Needle Gap Rescue 9, type: R, agency: NEEDLE, equipment: [TOOLS, LIGHTS]}
  - {code: TK9, name: Needle Gap Tanker 9, type: TK, agency: NEEDLE}
  - {code: BR9, name: Needle Gap Brush 9, type: BR, agency: NEEDLE}
  - {code: M40, name: Valley Medic 40, type: M, agency: VEMS}
  - {code: M41, name: Valley Medic 41, type: M, agency: VEMS}

policy:
  settings: {city: Thimble, state: PA, station_order: [1, 2, 3], holidays: "US, Dec 24"}

  conditions: [{name: smoke showing}, {name: people inside}]
  site_tags: [{name: school}, {name: life hazard}]
  modes:
    - {name: high fire danger, group: Fire danger}
    - {name: extreme fire danger, group: Fire danger, approved_by: [fire_chief]}

  zones:
    - name: Box 101
      note: The village has hydrants.
      station_order: [1, 2, 3]
      running_order: {E: [E1, E2, E3, E5, E7, E9], TK: [TK2, TK3, TK5, TK7]}
      boundary: POLYGON ((-77.87 41.60, -77.80 41.60, -77.80 41.64, -77.87 41.64, -77.87 41.60))
    - name: Box 102
      note: Fill at the dry hydrant on Flats Road. Station 2 is in sight, but must come round by a bridge.
      station_order: [1, 2, 3]
      running_order: {E: [E1, E5, E2, E3, E51, E7], TK: [TK5, TK2, TK3, TK7]}
      boundary: POLYGON ((-77.87 41.56, -77.80 41.56, -77.80 41.60, -77.87 41.60, -77.87 41.56))
    # It lies in Box 103, and is listed before it so that its ranking wins over that box's running order.
    - name: Ferry Landing
      layer: Closest unit
      note: The closest units by road go, since the bridge can be shut.
      ranking: proximity
      boundary: POLYGON ((-77.80 41.61, -77.78 41.61, -77.78 41.626, -77.80 41.626, -77.80 41.61))
    - name: Box 103
      note: Fill at the boat ramp below the bridge.
      station_order: [1, 2, 3]
      running_order: {E: [E1, E2, E7, E3, E71, E9], TK: [TK2, TK7, TK3, TK9]}
      boundary: POLYGON ((-77.80 41.60, -77.73 41.60, -77.73 41.64, -77.80 41.64, -77.80 41.60))
    - name: Box 104
      note: Fill at the quarry pond. Station 3 must cross in the village or at Needle Gap.
      station_order: [1, 2, 3]
      running_order: {E: [E1, E9, E7, E2, E3, E71], TK: [TK9, TK7, TK2, TK3]}
      boundary: POLYGON ((-77.80 41.64, -77.73 41.64, -77.73 41.68, -77.80 41.68, -77.80 41.64))
    - name: Box 201
      note: Fill at the cistern behind Station 2.
      station_order: [2, 1, 3]
      running_order: {E: [E2, E1, E7, E71, E3, E5], TK: [TK2, TK7, TK3, TK5]}
      boundary: POLYGON ((-77.80 41.56, -77.73 41.56, -77.73 41.60, -77.80 41.60, -77.80 41.56))
    - name: Box 301
      note: Fill at the camp lake. The forest roads are gated, and Brush 3 has the key.
      station_order: [3, 1, 2]
      running_order: {E: [E3, E1, E9, E5, E2, E51], TK: [TK3, TK9, TK5, TK2]}
      boundary: POLYGON ((-77.87 41.64, -77.80 41.64, -77.80 41.68, -77.87 41.68, -77.87 41.64))

  classes:
    - code: Mayday
      assignment: 1R from NEEDLE as second RIT, 1M
      special: true
      raises_alarm: true
      note: Clear the channel, and move the fireground to Tac 2.

  call_types:
    - name: Building Fire
      aliases: [Dwelling Fire, Barn Fire]
      assignment: 2E from different stations, 2TK, 1L, 1DC
      priority: 1
      fire_related: true
      first_alarm_name: Box Alarm
      alarms:
        - level: 2
          name: Working Fire
          aliases: [All Hands]
          action: add
          assignment: 1E as RIT, 1M
          notify: [Power company, Auxiliary]
        - level: 3
          name: 2nd Alarm
          action: add
          assignment: 1E, 1TK, 1E to cover station 1
          notify: [District Chief, Fire Marshal]
        - {level: 4, name: 3rd Alarm, action: add, assignment: "1E, 1TK", repeats: true}
    - name: Automatic Alarm
      assignment: 1E, 1E non-emergency, 1DC
      priority: 3
      alarms: [{level: 2, action: upgrade, becomes: Building Fire}]
    - name: Chimney Fire
      assignment: 1E, 1L, 1TK non-emergency, 1DC
      alarms: [{level: 2, action: upgrade, becomes: Building Fire}]
    - name: Brush Fire
      aliases: [Woods Fire]
      assignment: 1BR, 1E
      alarms:
        - {level: 2, name: Brush Task Force, action: add, assignment: "1BR from NEEDLE, 1DC", notify: [Forest warden]}
    - {name: Vehicle Accident, assignment: "1A, 1E as blocker", patterns: ["29-*-*"]}
    - name: Accident with Entrapment
      assignment: 1R carrying TOOLS else 1E carrying TOOLS, 1E as blocker, 1A, 1M, 1DC
      priority: 1
      patterns: ["29-D-5*"]
    - {name: River Rescue, assignment: "1BOAT, 1R, 1A, 1DC, 1BOAT from SPINDLE within 20 min", priority: 1}
    - {name: Lift Assist, assignment: 1A, response_type: non-emergency, priority: 3, patterns: ["17-A-4*"]}
    - {name: BLS Medical, assignment: 1A else 1M with 1E, patterns: ["*-O-*", "*-A-*", "*-B-*"]}
    - {name: ALS Medical, assignment: "1A, 1M else 1E", priority: 1, patterns: ["*-C-*", "*-D-*", "*-E-*"]}
    - {name: CPR in Progress, assignment: "1A, 1M, 1E, 1DC", priority: 1, patterns: ["9-D-*", "9-E-*"]}
    - {name: Controlled Burn, assignment: no response, note: Log the address and a phone number.}
    - name: Service Call
      assignment: dispatcher's choice
      response_type: non-emergency
      note: For wet cellars, trees down and the like. Ring the duty chief before you tone anyone.

  rules:
    - {call_types: [Building Fire], zones: [Box 101], alarms: [1], remove: 2TK}
    - call_types: [Building Fire]
      hours: Mon-Fri 06:00-18:00
      unless: {dates: holidays}
      add: 1E from BOBBIN or SPINDLE or NEEDLE
      note: Most of our members are at work, so a neighbour is toned with us.
    - {call_types: [Building Fire], all_conditions: [smoke showing, people inside], start_at_alarm: 2}
    - {call_types: [Building Fire], site_tags: [life hazard], start_at_alarm: 2}
    - {call_types: [Building Fire], alarms: [2], automatic_aid: [BOBBIN, SPINDLE, NEEDLE]}
    # Each bank calls its own neighbour to the fire. The other neighbour covers the village.
    - call_types: [Building Fire]
      zones: [Box 101, Box 102, Box 301]
      alarms: [3]
      use: 1E from BOBBIN else 1E, 1L from BOBBIN, 1TK, 1E from SPINDLE to cover station 1
    - call_types: [Building Fire]
      zones: [Box 103, Box 104, Box 201]
      alarms: [3]
      use: 1E from SPINDLE else 1E, 1TK, 1E from BOBBIN to cover station 1
    - {call_types: [Automatic Alarm], site_tags: [life hazard], use: "2E, 1L, 1DC"}
    - call_types: [Automatic Alarm]
      site_tags: [school]
      hours: Mon-Fri 07:30-15:30
      unless: {dates: "holidays, Jun 15 - Aug 25"}
      use: 2E, 1L, 1DC
    - {call_types: [Vehicle Accident, Accident with Entrapment, River Rescue], hours: sunset-sunrise, add: LIGHTS}
    - call_types: [Brush Fire]
      dates: Mar 15 - May 25, Oct 15 - Nov 30
      add: 1TK
      note: It is fire season.
    - {call_types: [Brush Fire], modes: [extreme fire danger], start_at_alarm: 2}
    - call_types: [Controlled Burn]
      modes: [high fire danger, extreme fire danger]
      use: 1BR non-emergency
      notify: [Forest warden]
      note: Burning is banned. Have it put out.

  staffing: {style: crews}
  # Members come from home, or on weekdays from work. The village keeps a bunk-in crew.
  stations:
    - {station: 1, crews: 2, turnout_seconds: 120, turnout_by_hours: {"Mon-Fri 06:00-18:00": 240}}
    - {station: 2, crews: 2, turnout_seconds: 300, turnout_by_hours: {"Mon-Fri 06:00-18:00": 420}}
    - {station: 3, crews: 1, turnout_seconds: 300, turnout_by_hours: {"Mon-Fri 06:00-18:00": 540}}
  agencies:
    - {agency: BOBBIN, turnout_seconds: 240}
    - {agency: SPINDLE, turnout_seconds: 300, turnout_by_hours: {"Mon-Fri 06:00-18:00": 420}}
    - {agency: NEEDLE, turnout_seconds: 360}
  crews:
    - {resource: E, minimum: 3}
    - {resource: L, minimum: 3}
    - {resource: R, minimum: 3}
    - {resource: TK, minimum: 2}
    - {resource: BR, minimum: 2}
    - {resource: BOAT, minimum: 2}
    - {resource: A, minimum: 2, ems: true}
    - {resource: DC, minimum: 1}
  command: {no_response_seconds: 600, no_response_notifies: [Duty Chief]}

  sites:
    - {name: Thimble Elementary, address: 40 Schoolhouse Ln, tags: [school], latitude: 41.624, longitude: -77.818}
    - {name: Riverview Care Home, address: 12 Ferry Rd, tags: [life hazard], latitude: 41.616, longitude: -77.790}
    - {name: Camp Tall Pines, address: 900 Ridge Rd, tags: [life hazard], zones: [Box 301], note: Lay in from the gate.}

  scenarios:
    - name: Village fire at night
      call_type: Dwelling Fire
      zones: [Box 101]
      when: Sat 02:00
      expects: 2E from different stations, 1L, 1DC
    - name: Barn fire on a workday
      call_type: Barn Fire
      zones: [Box 201]
      when: Tue 10:00
      expects: 2E from different stations, 2TK, 1L, 1DC, 1E from BOBBIN or SPINDLE or NEEDLE
    - {name: School day, call_type: Automatic Alarm, address: 40 Schoolhouse Ln, when: 2026-10-06 10:00, expects: 2E 1L 1DC}
    - name: School on Thanksgiving
      call_type: Automatic Alarm
      address: 40 Schoolhouse Ln
      when: 2026-11-26 10:00
      expects: 1E, 1E non-emergency, 1DC
    - {name: Spring brush fire, call_type: Brush Fire, when: 2026-04-18 14:00, expects: 1BR 1E 1TK}
    - {name: Arrest by its code, call_type: 9-E-1, expects: 1A 1M 1E 1DC}
