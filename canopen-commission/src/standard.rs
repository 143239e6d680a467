//! What CiA 301 says of a node that has no description.

use canopen_codegen::{Description, Loader, model::Address};

/// A description that holds only the communication object at `address`, as CiA 301 defines it;
/// `None` if it defines none there.
///
/// ```
/// use canopen_codegen::model::{Address, DataType};
///
/// let heartbeat = Address::new(0x1017, 0);
/// let standard = canopen_commission::standard_object(heartbeat).unwrap();
/// assert_eq!(standard.entry(heartbeat).unwrap().data_type, DataType::U16);
/// ```
pub fn standard_object(address: Address) -> Option<Description> {
    let keys = match address.sub {
        0 => "{}".to_owned(),
        sub => format!("{{subs: [1..{sub}]}}"),
    };
    let yaml = format!(
        "version: 1\nname: cia301\nstandard:\n  {:#06X}: {keys}",
        address.index
    );
    let loaded = (address.index < 0x2000).then(|| Loader::new().load_text("cia301.yaml", yaml));
    Some(loaded?.ok()?.description).filter(|standard| standard.entry(address).is_some())
}
