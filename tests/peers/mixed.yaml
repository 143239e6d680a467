# Two peers that run in real time, so the times are those that a loaded computer keeps.
version: 1
machine: mixed
bus: {bit_rate: 500, cycle: 50ms, heartbeat: 400ms, hang_timeout: 10s}
nodes:
  drive:
    id: 1
    device: odd-drive/fake_drive.eds
    # It sends neither a boot-up message nor a heartbeat.
    reset: none
    heartbeat: none
    settings: {position_window: 25}
    axis:
      counts_per_revolution: 10000
      velocity_unit: counts/s
      acceleration_unit: counts/s2
      mm_per_revolution: 10
      max_velocity: 40mm/s
      max_acceleration: 400mm/s2
      homing: {method: 17}
      modes: [pp, hm]
  gauge:
    id: 5
    device: gauge.eds
    # durand has no heartbeat consumer.
    watchdog: none
    settings: {trim: -7}
    inputs: {echo: level, trim: trim, offset: offset}
    outputs: {level: {entry: level, on_loss: 3}}
