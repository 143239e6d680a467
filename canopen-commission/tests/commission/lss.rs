//! Giving a node its id.

use std::time::Duration;

use canopen_codegen::Loader;
use canopen_commission::{Error, LssChange, LssTarget, configure_by_lss};
use canopen_runtime::NodeId;
use canopen_sim::{Disturbance, Simulator};

const NEW: &str =
    "[DeviceInfo]\nLSS_Supported=1\n[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\n";

#[test]
fn a_new_id_counts_only_once_the_node_is_heard_under_it() {
    for (unheard, is_heard) in [
        (&[0x707][..], true),
        (&[0x587], true),
        (&[0x707, 0x587], false),
    ] {
        let sim = Simulator::new();
        let device = Loader::new().load_text("new.eds", NEW).unwrap();
        sim.add(device.description, 255).unwrap();
        for &id in unheard {
            sim.inject(Disturbance::drop().with_id(id));
        }
        let mut change = LssChange::default();
        change.node_id = NodeId::new(7).ok();
        let target = LssTarget::Unconfigured(Duration::from_millis(25));
        match configure_by_lss(&sim.network(), target, change) {
            Err(Error::NotStarted { node, .. }) => assert_eq!((node.get(), is_heard), (7, false)),
            outcome => assert_eq!((outcome.map(|found| found.id), is_heard), (Ok(None), true)),
        }
    }
}
