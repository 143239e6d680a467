# The communication objects of CiA 301. `subs` lists the mandatory entries of a group.
0x1000: {name: Device type, type: u32, access: ro, description: The device profile in the low 16 bits and what the profile adds in the high 16.}
0x1001:
  name: Error register
  type: u8
  access: ro
  pdo: tpdo
  description: The kinds of error that are present.
  bits:
    0: {name: generic, description: Set with every error.}
    1: current
    2: voltage
    3: temperature
    4: communication
    5: device_profile
    7: manufacturer
0x1002: {name: Manufacturer status register, type: u32, access: ro, pdo: tpdo, description: Status that the vendor defines.}
0x1003:
  name: Pre-defined error field
  description: The latest errors, newest first.
  kind: array
  subs: [1]
  entries:
    0: {name: Number of errors, type: u8, access: rw, default: 0, role: command, description: Writing 0 clears the history.}
    1..254: {name: "Standard error field {n}", type: u32, access: ro, description: An error code in the low 16 bits and vendor data in the high 16.}
0x1004:
  name: Number of PDOs supported
  description: How many PDOs the device has. Only early editions of the standard have this object.
  kind: array
  type: u32
  access: ro
  subs: [1, 2]
  entries:
    0: {name: Number of PDOs, type: u32, access: ro}
    1: {name: Number of synchronous PDOs}
    2: {name: Number of asynchronous PDOs}
0x1005: {name: COB-ID SYNC, type: u32, access: rw, default: 0x80, description: The CAN id of SYNC. Bit 30 makes this node its producer.}
0x1006: {name: Communication cycle period, type: u32, access: rw, unit: µs, description: The time between two SYNC frames; 0 for none.}
0x1007: {name: Synchronous window length, type: u32, access: rw, unit: µs, description: How long after SYNC a synchronous PDO may come; 0 for no limit.}
0x1008: {name: Manufacturer device name, type: string, access: const, description: The vendor's name for the device.}
0x1009: {name: Manufacturer hardware version, type: string, access: const, description: The version of the hardware.}
0x100A: {name: Manufacturer software version, type: string, access: const, description: The version of the firmware.}
0x100B: {name: Node-ID, type: u32, access: ro, description: The node id. Only early editions of the standard have this object.}
0x100C: {name: Guard time, type: u16, access: rw, unit: ms, description: The period of node guarding; 0 turns life guarding off.}
0x100D: {name: Life time factor, type: u8, access: rw, description: How many guard times may pass without a request before the node reacts.}
0x100E: {name: COB-ID guarding, type: u32, access: rw, description: The CAN id of node guarding. Only early editions of the standard have this object.}
0x100F: {name: Number of SDOs supported, type: u32, access: ro, description: The number of SDO channels. Only early editions of the standard have this object.}
0x1010:
  name: Store parameters
  description: Writing 65766173h ("save") stores a group of parameters. A read tells whether the device can.
  kind: array
  type: u32
  access: rw
  role: command
  subs: [1]
  entries:
    1: {name: Save all parameters}
    2: {name: Save communication parameters}
    3: {name: Save application parameters}
    4..127: {name: "Save manufacturer parameters {n}"}
0x1011:
  name: Restore default parameters
  description: Writing 64616F6Ch ("load") brings back the defaults of a group at the next reset.
  kind: array
  type: u32
  access: rw
  role: command
  subs: [1]
  entries:
    1: {name: Restore all default parameters}
    2: {name: Restore communication default parameters}
    3: {name: Restore application default parameters}
    4..127: {name: "Restore manufacturer default parameters {n}"}
0x1012: {name: COB-ID time stamp, type: u32, access: rw, description: The CAN id of TIME. Bit 31 makes this node a consumer and bit 30 the producer.}
0x1013: {name: High resolution time stamp, type: u32, access: rw, pdo: both, unit: µs, role: set_point, description: A time stamp for aligning local clocks.}
0x1014: {name: COB-ID EMCY, type: u32, access: rw, default: $NODEID+0x80, description: The CAN id of emergencies. Bit 31 turns them off.}
0x1015: {name: Inhibit time EMCY, type: u16, access: rw, description: The least time between two emergencies.}
0x1016:
  name: Consumer heartbeat time
  description: The heartbeats that this node watches.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..127: {name: "Consumer heartbeat time {n}", description: A node id in bits 16 to 23 and its timeout in ms in bits 0 to 15; 0 for none.}
0x1017: {name: Producer heartbeat time, type: u16, access: rw, unit: ms, description: The period of this node's heartbeat; 0 for none.}
0x1018:
  name: Identity
  description: Who made the device and which one it is.
  kind: record
  type: u32
  access: ro
  subs: [1]
  entries:
    1: {name: Vendor-ID, description: The vendor's number from CiA.}
    2: {name: Product code, description: The vendor's number for the product.}
    3: {name: Revision number, description: The major revision in the high 16 bits and the minor in the low 16.}
    4: {name: Serial number, description: The number of this one device.}
0x1019: {name: Synchronous counter overflow value, type: u8, access: rw, description: The highest value of the counter in SYNC; 0 for no counter.}
0x1020:
  name: Verify configuration
  description: When the device was last configured, as written by the configuring tool.
  kind: array
  type: u32
  access: rw
  subs: [1, 2]
  entries:
    1: {name: Configuration date, description: Days since 1 January 1984.}
    2: {name: Configuration time, unit: ms, description: The time since midnight.}
0x1021: {name: Store EDS, type: domain, access: ro, description: The device's own EDS.}
0x1022: {name: Store format, type: u8, access: ro, description: How 1021h is encoded; 0 for plain text.}
0x1023:
  name: OS command
  description: Runs a command in the device's own interpreter.
  kind: record
  subs: [1..3]
  entries:
    1: {name: Command, type: octets, access: rw, role: command}
    2: {name: Status, type: u8, access: ro}
    3: {name: Reply, type: octets, access: ro}
0x1024: {name: OS command mode, type: u8, access: wo, role: command, description: Whether commands run at once or are buffered.}
0x1025:
  name: OS debugger interface
  description: Runs a command in the device's debugger.
  kind: record
  subs: [1..3]
  entries:
    1: {name: Command, type: octets, access: rw, role: command}
    2: {name: Status, type: u8, access: ro}
    3: {name: Reply, type: octets, access: ro}
0x1026:
  name: OS prompt
  description: A console, one character at a time.
  kind: array
  type: u8
  subs: [1, 2]
  entries:
    1: {name: StdIn, access: wo, pdo: rpdo, role: command}
    2: {name: StdOut, access: ro, pdo: tpdo}
    3: {name: StdErr, access: ro, pdo: tpdo}
0x1027:
  name: Module list
  description: The modules that are plugged into a modular device.
  kind: array
  type: u16
  access: ro
  subs: [1]
  entries:
    1..254: {name: "Module {n}"}
0x1028:
  name: Emergency consumer
  description: The COB-IDs of the emergencies that this node listens to, by node id.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..127: {name: "Emergency consumer {n}"}
0x1029:
  name: Error behavior
  description: The NMT state that the node enters on an error.
  kind: array
  type: u8
  access: rw
  subs: [1]
  values:
    0: {name: pre_operational, description: Leaves Operational for Pre-operational.}
    1: {name: no_change, description: Stays in its state.}
    2: {name: stopped, description: Enters Stopped.}
  entries:
    1: {name: Communication error}
    2..254: {name: "Device error {n}"}
0x1200:
  name: SDO server parameter
  description: The CAN ids of the default SDO channel.
  kind: record
  subs: [1, 2]
  entries:
    1: {name: COB-ID client to server, type: u32, access: ro, default: $NODEID+0x600}
    2: {name: COB-ID server to client, type: u32, access: ro, default: $NODEID+0x580}
    3: {name: Node-ID of the client, type: u8, access: rw}
0x1201..0x127F:
  name: Additional SDO server {n} parameter
  description: The CAN ids of a further SDO channel. Bit 31 turns it off.
  kind: record
  access: rw
  subs: [1, 2]
  entries:
    1: {name: COB-ID client to server, type: u32}
    2: {name: COB-ID server to client, type: u32}
    3: {name: Node-ID of the client, type: u8}
0x1280..0x12FF:
  name: SDO client {n} parameter
  description: The CAN ids of a channel to another node's SDO server. Bit 31 turns it off.
  kind: record
  access: rw
  subs: [1..3]
  entries:
    1: {name: COB-ID client to server, type: u32}
    2: {name: COB-ID server to client, type: u32}
    3: {name: Node-ID of the server, type: u8}
0x1400..0x15FF:
  name: RPDO{n} communication parameter
  description: How the node receives RPDO {n}.
  kind: record
  access: rw
  subs: [1, 2]
  entries:
    1: {name: COB-ID, type: u32, default: [$NODEID+0x200, $NODEID+0x300, $NODEID+0x400, $NODEID+0x500], description: The CAN id. Bit 31 turns the PDO off.}
    2: {name: Transmission type, type: u8, description: 0 to 240 act at the next SYNC; 254 and 255 act at once.}
    3: {name: Inhibit time, type: u16, description: What it does on an RPDO is up to the vendor.}
    4: {name: Compatibility entry, type: u8, description: Not in use.}
    5: {name: Event timer, type: u16, unit: ms, description: The longest time between two frames; 0 for no deadline.}
    6: {name: SYNC start value, type: u8, description: Not in use on an RPDO.}
0x1600..0x17FF:
  name: RPDO{n} mapping parameter
  description: What RPDO {n} carries.
  kind: record
  subs: [1..8]
  entries: &mapping
    0: {name: Number of mapped objects, type: u8, access: rw, description: How many of the entries are in use. It must be 0 while they change.}
    1..64: {name: "Mapped object {n}", type: u32, access: rw, description: "Index, sub-index and length in bits, from the high byte down."}
0x1800..0x19FF:
  name: TPDO{n} communication parameter
  description: How the node transmits TPDO {n}.
  kind: record
  access: rw
  subs: [1, 2]
  entries:
    1: {name: COB-ID, type: u32, default: [$NODEID+0x180, $NODEID+0x280, $NODEID+0x380, $NODEID+0x480], description: The CAN id. Bit 31 turns the PDO off and bit 30 forbids remote requests.}
    2: {name: Transmission type, type: u8, description: "0 is on SYNC after a change, 1 to 240 on every so many SYNCs, 252 and 253 on request, 254 and 255 on an event."}
    3: {name: Inhibit time, type: u16, description: The least time between two frames.}
    4: {name: Compatibility entry, type: u8, description: Not in use.}
    5: {name: Event timer, type: u16, unit: ms, description: The longest time between two frames; 0 for no timer.}
    6: {name: SYNC start value, type: u8, description: The SYNC counter value at which transmission starts.}
0x1A00..0x1BFF:
  name: TPDO{n} mapping parameter
  description: What TPDO {n} carries.
  kind: record
  subs: [1..8]
  entries: *mapping
0x1F80: {name: NMT startup, type: u32, access: rw, description: "How the node starts, from CiA 302; for one, whether it enters Operational by itself."}
