# yaml-language-server: $schema=../../canopen-codegen/schema/device.schema.json
version: 1
base: vendor/pump.eds

correct:
  0x2000:
    default: 100
    max: 5000
    unit: ml/min
    scale: 0.1
    corrected: {reason: "The EDS has the letter O in its default, and the type's range as its limits."}
  0x2001:
    name: Fluid temperature
    type: i16
    unit: °C
    scale: 0.1
    # The build fails here if the vendor's next file says something else.
    was: {name: Temp, type: u16}
    corrected: {reason: "The EDS has it unsigned, so -5 °C would read as 6548.6 °C."}
  0x2002:
    name: Valve
    access: rw
    values: {0: off, 1: dose, 2: flush}
    was: {name: Para_3, access: ro}
    corrected: {reason: The EDS has it read-only.}

# The pump aborts every access to this.
remove: [0x2003]

# The EDS leaves this out.
objects:
  0x2004: {name: Stroke count, type: u32, access: ro}
