# Each example department gets an account named <slug>-<role> for each of these roles.
roles: [editor, approver, supervisor, officer, viewer]

# The request in the printed curl line.
sample_call:
  department: rogers
  about: a building fire at a Rogers high-rise
  body:
    call_type: Building Fire
    address: 3333 S Pinnacle Hills Pkwy
