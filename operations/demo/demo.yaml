# Each example department gets an account named <slug>-<role> for each of these roles.
# The officer is posted to its first station.
roles: [editor, approver, fire_chief, battalion_chief, supervisor, officer, viewer]

# The request in the printed curl line.
sample_call:
  department: rogers
  about: a building fire at a Rogers high-rise
  body:
    call_type: Building Fire
    address: 3333 S Pinnacle Hills Pkwy

# A draft that is left in review. An edit with a key changes that entry; one without adds an entry.
review:
  department: rogers
  editor: rogers-editor
  approver: rogers-approver
  summary: >-
    An example change, not the department's policy. Add a medic to smoke investigations, keep the rescue in service on
    carbon monoxide calls, and list a new hotel as a target hazard.
  edits:
    - section: classes
      key: C
      set: {assignment: 2E 1L 1Med 1BC}
      reason: Smoke inside a building can mean patients.
    - section: classes
      key: B
      set: {assignment: 1E 1L 1Med 1BC}
      reason: Keeps the rescue free for extrications.
    - section: sites
      set: {name: Example Hotel, address: 100 Example Way, tags: [target hazard]}
      reason: A made-up hotel, to show a new target hazard.

# A second department to look at, since the steps here are all in one.
tour:
  department: thimble
  viewer: thimble-editor
  about: a made-up volunteer district's box cards

# The link to the map, with a call to try there.
map:
  department: thimble
  viewer: thimble-battalion_chief
  about: its map
  try: close Bridge St to change who goes
  call: {call_type: Chimney Fire, address: 210 Chestnut St}

# A closed stretch with a way round, so that the map shows one. The bridge is left for the newcomer to close.
closure:
  department: thimble
  street: West River Rd
  from_street: Flats Rd
  to_street: Cider Mill Rd
  reason: High water (an example)

# An incident of the day before, so that there is a timeline to read. It leaves every unit as it found it.
incident:
  department: rogers
  cad_id: EXAMPLE-1
  call_type: Business Alarm
  address: 3333 S Pinnacle Hills Pkwy
  self_assigned: {unit: E6, officer: Engine 6's officer, reason: Returning from training two blocks away.}

# Made-up calls that mostly follow the policy, for the studies. A department with a draft in review gets a what-if too.
history:
  - department: rogers
    days: 28
    minutes_between_calls: 70
    name: Generated calls, not the department's
    studies: [audit]
  - department: thimble
    days: 84
    minutes_between_calls: 420
    name: Generated calls, not the district's
    studies: [audit, travel]

# The arguments of each `runcards plan`, after the department.
planning:
  department: thimble
  plans:
    - [coverage]
    - [what-if, --open, "4 at 41.655, -77.76 with E, TK turnout 240"]
