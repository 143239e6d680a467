use canopen_runtime::NodeId;
use canopen_runtime::typed::*;

type Parameter<T> = Entry<(), T, ReadWrite>;

fn node() -> NodeId {
    NodeId::new(5).unwrap()
}

#[test]
fn node_id_stays_symbolic_until_a_node_is_known() {
    const COB_ID: Parameter<u32> = Entry::new(0x1800, 1, "").with_default_plus_node_id(0x180);
    const TOO_LARGE: Parameter<u8> = Entry::new(0x2000, 0, "").with_default_plus_node_id(255);
    assert_eq!(COB_ID.default(), None);
    assert_eq!(COB_ID.default_for(node()), Some(0x185));
    assert_eq!(TOO_LARGE.default_for(node()), None);
}

#[test]
fn only_enforced_limits_refuse_a_write() {
    const ADVICE: Parameter<i16> = Entry::new(0x2000, 0, "").with_min(-5).with_max(5);
    let enforced = ADVICE.enforcing_min().enforcing_max();
    assert!(ADVICE.encode(node(), &6).is_ok());
    assert!(ADVICE.enforcing_min().encode(node(), &6).is_ok());
    assert!(enforced.encode(node(), &-5).is_ok());
    assert!(enforced.ignoring_limits().encode(node(), &6).is_ok());
    let message = enforced.encode(node(), &-6).unwrap_err().to_string();
    assert!(message.starts_with("-6 is out of range: the entry takes -5 to 5"));
}

#[test]
fn nan_is_outside_every_limit() {
    const GAIN: Parameter<f32> = Entry::new(0x2000, 0, "").with_min(0.0).enforcing_min();
    assert!(GAIN.encode(node(), &f32::NAN).is_err());
}

#[test]
fn physical_values_round_and_never_wrap() {
    const CURRENT: Parameter<i8> = Entry::new(0x2000, 0, "").with_unit("A", 0.1);
    assert_eq!(CURRENT.to_physical(3), Ok(0.3));
    assert_eq!(CURRENT.to_raw(0.29), Ok(3));
    assert_eq!(CURRENT.to_raw(-12.8), Ok(-128));
    assert!(CURRENT.to_raw(12.8).is_err());
    assert_eq!(CURRENT.to_raw(f64::NAN), Err(ValueError::NotFinite));
    assert!(Unit::new("", 1.0).to_raw::<u64>(2f64.powi(64)).is_err());
    assert!(Unit::new("", 1.0).to_raw::<u8>(-1.0).is_err());
    assert!(Unit::new("", 1.0).to_raw::<f32>(1e300).is_err());
    let plain = Parameter::<u8>::new(0x2000, 0, "");
    assert_eq!(plain.to_raw(1.0), Err(ValueError::NoUnit));
}
