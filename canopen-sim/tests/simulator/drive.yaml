version: 1
name: plain-drive
device: {profile: 402}
drive:
  modes: [pp, pv, pt, hm, ip, csp, csv, cst]
  units:
    position: counts
    velocity: counts/s
    acceleration: counts/s2
    counts_per_revolution: [{fixed: 1000}]
standard:
  0x1000..0x1001:
  0x1005:
  0x1016: {subs: [1]}
  0x6007: {default: 1}
  0x603F..0x6041:
  0x605A: {default: 2}
  0x6060..0x6061:
  0x6064:
  0x6065: {default: 500}
  0x6066: {default: 10}
  0x6068:
  0x606C:
  0x6071:
  0x6077:
  0x607A:
  0x607C:
  0x607D: {subs: [1, 2]}
  0x607F: {default: 50000}
  0x6081: {default: 10000}
  0x6083..0x6084: {default: 100000}
  0x6085: {default: 1000000}
  0x6087: {default: 1000}
  0x6098:
  0x6099: {subs: [1, 2], entries: {1: {default: 10000}, 2: {default: 2000}}}
  0x609A: {default: 1000000}
  0x60B0:
  0x60C1: {subs: [1]}
  0x60C2: {subs: [1, 2], entries: {1: {default: 10}, 2: {default: -3}}}
  0x60FD:
  0x60FF:
