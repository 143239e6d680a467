# Signals of each kind, which the node sends back, and names that the generated code uses itself.
version: 1
machine: rig
bus: {name: "pcan:usb1", bit_rate: 500, cycle: 10ms}
nodes:
  devices:
    id: 1
    device: signals.yaml
    inputs:
      {flag: 0x2000, narrow: 0x2006, real: 0x2011, wide: 0x2010, level: 0x2019, image: 0x2101}
    outputs:
      flag: 0x2000
      narrow: {entry: 0x2006, on_loss: -2}
      real: {entry: 0x2011, on_loss: 1.5}
      wide: 0x2010
      level: {entry: 0x2019, on_loss: high}
      limited: 0x2100
      field: {entry: 0x2101, bits: 4..14}
      top: {entry: 0x2101, bit: 31}
  twin:
    id: 2
    device: twin-drive.yaml
    optional: true
    watchdog: none
    axes: {a_b: {number: 0}, clock: {number: 1}}
