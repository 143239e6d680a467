# The objects of CiA 401, for I/O modules. `subs` lists the mandatory entries of a group.
# Model-labelled, from public descriptions and vendors' manuals.
0x6000: {name: Read input 8-bit, kind: array, type: u8, access: ro, pdo: tpdo, subs: [1], entries: &bytes {1..254: {name: "Byte {n}"}}, description: "The digital inputs, 8 to an entry, the first in bit 0."}
0x6002: {name: Input polarity 8-bit, kind: array, type: u8, access: rw, subs: [1], entries: *bytes, description: A set bit inverts its input.}
0x6003: {name: Input filter 8-bit, kind: array, type: u8, access: rw, subs: [1], entries: *bytes, description: A set bit filters its input.}
0x6005: {name: Digital input interrupt enable, type: bool, access: rw, description: Whether a change of a digital input sends its PDO.}
0x6006: {name: Interrupt mask any change 8-bit, kind: array, type: u8, access: rw, subs: [1], entries: *bytes, description: The inputs of which each edge is an event.}
0x6007: {name: Interrupt mask low to high 8-bit, kind: array, type: u8, access: rw, subs: [1], entries: *bytes, description: The inputs of which a rising edge is an event.}
0x6008: {name: Interrupt mask high to low 8-bit, kind: array, type: u8, access: rw, subs: [1], entries: *bytes, description: The inputs of which a falling edge is an event.}
0x6020..0x6027: {name: "Read input 1-bit bank {n}", kind: array, type: bool, access: ro, pdo: tpdo, subs: [1], entries: &lines {1..128: {name: "Line {n}"}}, description: "The digital inputs one by one, 128 to an index."}
0x6030..0x6037: {name: "Input polarity 1-bit bank {n}", kind: array, type: bool, access: rw, subs: [1], entries: *lines, description: Whether each input is inverted.}
0x6038..0x603F: {name: "Input filter 1-bit bank {n}", kind: array, type: bool, access: rw, subs: [1], entries: *lines, description: Whether each input is filtered.}
0x6050..0x6057: {name: "Interrupt mask any change 1-bit bank {n}", kind: array, type: bool, access: rw, subs: [1], entries: *lines, description: Whether each edge of an input is an event.}
0x6060..0x6067: {name: "Interrupt mask low to high 1-bit bank {n}", kind: array, type: bool, access: rw, subs: [1], entries: *lines, description: Whether a rising edge of an input is an event.}
0x6070..0x6077: {name: "Interrupt mask high to low 1-bit bank {n}", kind: array, type: bool, access: rw, subs: [1], entries: *lines, description: Whether a falling edge of an input is an event.}
0x6100: {name: Read input 16-bit, kind: array, type: u16, access: ro, pdo: tpdo, subs: [1], entries: &words {1..254: {name: "Word {n}"}}, description: "The digital inputs, 16 to an entry, the first in bit 0."}
0x6102: {name: Input polarity 16-bit, kind: array, type: u16, access: rw, subs: [1], entries: *words, description: A set bit inverts its input.}
0x6103: {name: Input filter 16-bit, kind: array, type: u16, access: rw, subs: [1], entries: *words, description: A set bit filters its input.}
0x6106: {name: Interrupt mask any change 16-bit, kind: array, type: u16, access: rw, subs: [1], entries: *words, description: The inputs of which each edge is an event.}
0x6107: {name: Interrupt mask low to high 16-bit, kind: array, type: u16, access: rw, subs: [1], entries: *words, description: The inputs of which a rising edge is an event.}
0x6108: {name: Interrupt mask high to low 16-bit, kind: array, type: u16, access: rw, subs: [1], entries: *words, description: The inputs of which a falling edge is an event.}
0x6120: {name: Read input 32-bit, kind: array, type: u32, access: ro, pdo: tpdo, subs: [1], entries: &dwords {1..254: {name: "Dword {n}"}}, description: "The digital inputs, 32 to an entry, the first in bit 0."}
0x6122: {name: Input polarity 32-bit, kind: array, type: u32, access: rw, subs: [1], entries: *dwords, description: A set bit inverts its input.}
0x6123: {name: Input filter 32-bit, kind: array, type: u32, access: rw, subs: [1], entries: *dwords, description: A set bit filters its input.}
0x6126: {name: Interrupt mask any change 32-bit, kind: array, type: u32, access: rw, subs: [1], entries: *dwords, description: The inputs of which each edge is an event.}
0x6127: {name: Interrupt mask low to high 32-bit, kind: array, type: u32, access: rw, subs: [1], entries: *dwords, description: The inputs of which a rising edge is an event.}
0x6128: {name: Interrupt mask high to low 32-bit, kind: array, type: u32, access: rw, subs: [1], entries: *dwords, description: The inputs of which a falling edge is an event.}
0x6200: {name: Write output 8-bit, kind: array, type: u8, access: rw, pdo: rpdo, role: set_point, subs: [1], entries: *bytes, description: "The digital outputs, 8 to an entry, the first in bit 0."}
0x6202: {name: Output polarity 8-bit, kind: array, type: u8, access: rw, subs: [1], entries: *bytes, description: A set bit inverts its output.}
0x6206: {name: Output error mode 8-bit, kind: array, type: u8, access: rw, subs: [1], entries: *bytes, description: A set bit gives its output the error value on an error. The others keep their state.}
0x6207: {name: Output error value 8-bit, kind: array, type: u8, access: rw, subs: [1], entries: *bytes, description: What the outputs take on an error.}
0x6208: {name: Output filter mask 8-bit, kind: array, type: u8, access: rw, subs: [1], entries: *bytes, description: The outputs that follow a write.}
0x6220..0x6227: {name: "Write output 1-bit bank {n}", kind: array, type: bool, access: rw, pdo: rpdo, role: set_point, subs: [1], entries: *lines, description: "The digital outputs one by one, 128 to an index."}
0x6240..0x6247: {name: "Output polarity 1-bit bank {n}", kind: array, type: bool, access: rw, subs: [1], entries: *lines, description: Whether each output is inverted.}
0x6250..0x6257: {name: "Output error mode 1-bit bank {n}", kind: array, type: bool, access: rw, subs: [1], entries: *lines, description: Whether each output takes its error value on an error.}
0x6260..0x6267: {name: "Output error value 1-bit bank {n}", kind: array, type: bool, access: rw, subs: [1], entries: *lines, description: What each output takes on an error.}
0x6270..0x6277: {name: "Output filter mask 1-bit bank {n}", kind: array, type: bool, access: rw, subs: [1], entries: *lines, description: Whether each output follows a write.}
0x6300: {name: Write output 16-bit, kind: array, type: u16, access: rw, pdo: rpdo, role: set_point, subs: [1], entries: *words, description: "The digital outputs, 16 to an entry, the first in bit 0."}
0x6302: {name: Output polarity 16-bit, kind: array, type: u16, access: rw, subs: [1], entries: *words, description: A set bit inverts its output.}
0x6306: {name: Output error mode 16-bit, kind: array, type: u16, access: rw, subs: [1], entries: *words, description: A set bit gives its output the error value on an error. The others keep their state.}
0x6307: {name: Output error value 16-bit, kind: array, type: u16, access: rw, subs: [1], entries: *words, description: What the outputs take on an error.}
0x6308: {name: Output filter mask 16-bit, kind: array, type: u16, access: rw, subs: [1], entries: *words, description: The outputs that follow a write.}
0x6320: {name: Write output 32-bit, kind: array, type: u32, access: rw, pdo: rpdo, role: set_point, subs: [1], entries: *dwords, description: "The digital outputs, 32 to an entry, the first in bit 0."}
0x6322: {name: Output polarity 32-bit, kind: array, type: u32, access: rw, subs: [1], entries: *dwords, description: A set bit inverts its output.}
0x6326: {name: Output error mode 32-bit, kind: array, type: u32, access: rw, subs: [1], entries: *dwords, description: A set bit gives its output the error value on an error. The others keep their state.}
0x6327: {name: Output error value 32-bit, kind: array, type: u32, access: rw, subs: [1], entries: *dwords, description: What the outputs take on an error.}
0x6328: {name: Output filter mask 32-bit, kind: array, type: u32, access: rw, subs: [1], entries: *dwords, description: The outputs that follow a write.}
0x6400: {name: Read analog input 8-bit, kind: array, type: i8, access: ro, pdo: tpdo, subs: [1], entries: &channels {1..254: {name: "Channel {n}"}}, description: "The analog inputs, with the converter's bits at the high end."}
0x6401: {name: Read analog input 16-bit, kind: array, type: i16, access: ro, pdo: tpdo, subs: [1], entries: *channels, description: "The analog inputs, with the converter's bits at the high end."}
0x6402: {name: Read analog input 32-bit, kind: array, type: i32, access: ro, pdo: tpdo, subs: [1], entries: *channels, description: "The analog inputs, with the converter's bits at the high end."}
0x6403: {name: Read analog input float, kind: array, type: f32, access: ro, pdo: tpdo, subs: [1], entries: *channels, description: The analog inputs.}
0x6410: {name: Write analog output 8-bit, kind: array, type: i8, access: rw, pdo: rpdo, role: set_point, subs: [1], entries: *channels, description: "The analog outputs, with the converter's bits at the high end."}
0x6411: {name: Write analog output 16-bit, kind: array, type: i16, access: rw, pdo: rpdo, role: set_point, subs: [1], entries: *channels, description: "The analog outputs, with the converter's bits at the high end."}
0x6412: {name: Write analog output 32-bit, kind: array, type: i32, access: rw, pdo: rpdo, role: set_point, subs: [1], entries: *channels, description: "The analog outputs, with the converter's bits at the high end."}
0x6413: {name: Write analog output float, kind: array, type: f32, access: rw, pdo: rpdo, role: set_point, subs: [1], entries: *channels, description: The analog outputs.}
0x6421: {name: Analog input interrupt trigger, kind: array, type: u8, access: rw, bits: {0: upper_limit, 1: lower_limit, 2: delta, 3: negative_delta, 4: positive_delta}, subs: [1], entries: *channels, description: Which changes of each input are an event.}
0x6422: {name: Analog input interrupt source, kind: array, type: u32, access: ro, pdo: tpdo, subs: [1], entries: &banks {1..8: {name: "Bank {n}"}}, description: "The inputs that have had an event, 32 to an entry."}
0x6423: {name: Analog input interrupt enable, type: bool, access: rw, description: Whether an event of an analog input sends its PDO.}
0x6424: {name: Analog input upper limit, kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: The value from which on up an input gives an event.}
0x6425: {name: Analog input lower limit, kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: The value below which an input gives an event.}
0x6426: {name: Analog input delta, kind: array, type: u32, access: rw, subs: [1], entries: *channels, description: The change since the last PDO that gives an event.}
0x6427: {name: Analog input negative delta, kind: array, type: u32, access: rw, subs: [1], entries: *channels, description: The fall since the last PDO that gives an event.}
0x6428: {name: Analog input positive delta, kind: array, type: u32, access: rw, subs: [1], entries: *channels, description: The rise since the last PDO that gives an event.}
0x6429: {name: Analog input upper limit float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: The value from which on up an input gives an event.}
0x642A: {name: Analog input lower limit float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: The value below which an input gives an event.}
0x642B: {name: Analog input delta float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: The change since the last PDO that gives an event.}
0x642C: {name: Analog input negative delta float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: The fall since the last PDO that gives an event.}
0x642D: {name: Analog input positive delta float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: The rise since the last PDO that gives an event.}
0x642E: {name: Analog input offset float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: Added to each input.}
0x642F: {name: Analog input scaling float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: The factor of each input.}
0x6430: {name: Analog input SI unit, kind: array, type: u32, access: rw, subs: [1], entries: *channels, description: "The unit of each input: a power of ten, a numerator and a denominator, from the high byte down."}
0x6431: {name: Analog input offset, kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: Added to each input.}
0x6432: {name: Analog input scaling, kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: The factor of each input.}
0x6441: {name: Analog output offset float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: Added to each output.}
0x6442: {name: Analog output scaling float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: The factor of each output.}
0x6443: {name: Analog output error mode, kind: array, type: u8, access: rw, values: {0: keep, 1: error_value}, subs: [1], entries: *channels, description: What each output does on an error.}
0x6444: {name: Analog output error value, kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: What each output takes on an error.}
0x6445: {name: Analog output error value float, kind: array, type: f32, access: rw, subs: [1], entries: *channels, description: What each output takes on an error.}
0x6446: {name: Analog output offset, kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: Added to each output.}
0x6447: {name: Analog output scaling, kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: The factor of each output.}
0x6450: {name: Analog output SI unit, kind: array, type: u32, access: rw, subs: [1], entries: *channels, description: "The unit of each output: a power of ten, a numerator and a denominator, from the high byte down."}
