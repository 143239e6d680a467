use canopen_runtime::typed::{Mapping, Packer, Unpacker};

const UNALIGNED: &[Mapping] = &[
    Mapping::new(0x2000, 0, 1),
    Mapping::padding(2),
    Mapping::new(0x2001, 0, 12),
    Mapping::new(0x2002, 0, 8),
];

#[test]
fn fields_start_at_the_lowest_bit() {
    let mut packer = Packer::new(UNALIGNED);
    packer.put(true).unwrap();
    packer.skip();
    packer.put(-2_i16).unwrap();
    packer.put(0x81_u8).unwrap();
    let payload = packer.finish();
    assert_eq!(*payload, [0xF1, 0xFF, 0x40]);

    let mut unpacker = Unpacker::new(UNALIGNED, &payload).unwrap();
    assert!(unpacker.take::<bool>());
    unpacker.skip();
    assert_eq!(unpacker.take::<i16>(), -2);
    assert_eq!(unpacker.take::<u8>(), 0x81);
}

#[test]
fn a_value_is_never_cut_to_a_partial_length() {
    let error = Packer::new(&UNALIGNED[2..]).put(2048_i16).unwrap_err();
    let expected = "PDO field for 2001h:00: 2048 does not fit in 12 bits";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn a_short_frame_is_an_error_and_a_long_one_is_not() {
    let error = Unpacker::new(UNALIGNED, &[0; 2]).unwrap_err();
    assert_eq!((error.expected, error.got), (3, 2));
    assert!(Unpacker::new(UNALIGNED, &[0; 8]).is_ok());
}
