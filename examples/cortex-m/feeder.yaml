version: 1
machine: feeder
# The times are long, so that an emulator on a busy computer keeps them.
bus: {bit_rate: 1000, cycle: 400ms, heartbeat: 2s}

nodes:
  x:
    id: 1
    device: tmcm-1240
    settings: {limit_switches: 3}   # not wired
    axis:
      mm_per_revolution: 10
      travel: [-5mm, 300mm]
      max_velocity: 50mm/s
      max_acceleration: 500mm/s2
      homing: {method: 35}
      modes: [pp, hm]
  io:
    id: 10
    device: ../cell/devices/io.yaml
    inputs: {jammed: {entry: 0x6000:1, bit: 0}}
    outputs: {lamp: {entry: 0x6200:1, bit: 0}}
