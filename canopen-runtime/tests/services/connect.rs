//! The identity check, picking a revision, and scanning.

use canopen_runtime::{Device, DeviceInfo, Error, IdentityPolicy, Network};

use crate::drive::{Drive, IDENTITY};
use crate::peer::{Peer, ms};
use crate::server::Server;

enum Revision<const NUMBER: u32> {}

impl<const NUMBER: u32> Device for Revision<NUMBER> {
    const INFO: &'static DeviceInfo =
        &DeviceInfo::new("Stepper").with_identity(IDENTITY.with_revision(NUMBER));
}

fn server(product: u32, revision: u32) -> Server {
    Server::with(&[
        (0x1000, 0, &[0x92, 1, 4, 0]),
        (0x1018, 1, &0x286_u32.to_le_bytes()),
        (0x1018, 2, &product.to_le_bytes()),
        (0x1018, 3, &revision.to_le_bytes()),
    ])
}

fn accepted(network: &Network) -> [bool; 4] {
    use IdentityPolicy::{AnyDevice, AnyRevision, ExactRevision, MajorRevision};
    [ExactRevision, MajorRevision, AnyRevision, AnyDevice].map(|policy| {
        network
            .with_identity_policy(policy)
            .connect::<Drive>(1)
            .is_ok()
    })
}

#[test]
fn each_policy_lets_one_more_kind_of_node_in() {
    assert_eq!(accepted(&server(0x4D8, 0x0003_0015).serve().2), [true; 4]);
    assert_eq!(
        accepted(&server(0x4D8, 0x0003_0016).serve().2),
        [false, true, true, true]
    );
    assert_eq!(
        accepted(&server(0x4D8, 0x0004_0015).serve().2),
        [false, false, true, true]
    );
    assert_eq!(
        accepted(&server(0x4F6, 0x0003_0015).serve().2),
        [false, false, false, true]
    );
    assert_eq!(
        accepted(&Server::with(&[]).serve().2),
        [false, false, false, true]
    );
    assert_eq!(accepted(&Peer::scripted("").1), [false; 4]);
}

#[test]
fn a_mismatch_names_both_sides_and_connecting_only_reads() {
    let (_, peer, network) = server(0x4D8, 0x0004_0000).serve();
    assert_eq!(
        network.connect::<Drive>(1).unwrap_err().to_string(),
        "node 1 reports vendor 00000286h, product 000004D8h, revision 00040000h, but the description is of \
         Stepper (vendor 00000286h, product 000004D8h, revision 00030015h): use the description of the \
         node's firmware, or allow it with `IdentityPolicy::AnyRevision`"
    );
    peer.assert_writes(&[]);
}

#[test]
fn a_device_without_an_identity_need_only_answer() {
    const NAMELESS: &DeviceInfo = &DeviceInfo::new("Nameless");
    let (peer, network) = Peer::scripted(
        "> 601#40 0010 00 00000000
         < 581#43 0010 00 92010200
         > 601#40 1410 00 00000000
         > 601#80 1410 00 00000405",
    );
    assert_eq!(
        network.connect_any(1, &[NAMELESS]).unwrap().info().name,
        "Nameless"
    );
    peer.assert_done();
    assert!(matches!(
        network.connect_any(2, &[NAMELESS]),
        Err(Error::NoReply { .. })
    ));
}

#[test]
fn the_newest_revision_that_is_not_newer_than_the_node_is_picked() {
    type Old = Revision<0x0003_0010>;
    type New = Revision<0x0003_0020>;
    type Next = Revision<0x0004_0000>;
    let pick = |revision| {
        let node = server(0x4D8, revision)
            .serve()
            .2
            .connect_any(1, &[Next::INFO, Old::INFO, New::INFO])
            .ok()?;
        Some([
            node.downcast::<Old>().is_some(),
            node.downcast::<New>().is_some(),
            node.downcast::<Next>().is_some(),
        ])
    };
    assert_eq!(pick(0x0003_001F), Some([true, false, false]));
    assert_eq!(pick(0x0003_0020), Some([false, true, false]));
    assert_eq!(pick(0x0004_0001), Some([false, false, true]));
    assert_eq!(pick(0x0005_0000), None);
}

#[test]
fn descriptions_that_fit_equally_are_not_guessed_between() {
    let network = server(0x4D8, 0x0003_0015).serve().2;
    let twins = [Drive::INFO, Revision::<0x0003_0015>::INFO];
    assert!(matches!(
        network.connect_any(1, &twins),
        Err(Error::AmbiguousIdentity { .. })
    ));
    assert!(matches!(
        network.connect_any(1, &[]),
        Err(Error::InvalidArgument(_))
    ));
}

#[test]
fn a_scan_of_all_ids_takes_one_timeout() {
    let mut servers = [
        (1, server(7, 1)),
        (64, Server::with(&[])),
        (127, server(9, 1)),
    ];
    let (_, network) = Peer::answering(move |request, _| {
        let replies = servers
            .iter_mut()
            .flat_map(|(id, server)| server.answer(*id, request));
        replies.map(|reply| (ms(1), reply)).collect()
    });
    let found = network.scan(ms(500)).unwrap();
    let found: Vec<_> = found
        .iter()
        .map(|node| (node.id.get(), node.device_type, node.identity.product_code))
        .collect();
    assert_eq!(
        found,
        [
            (1, Some(0x0004_0192), Some(7)),
            (64, None, None),
            (127, Some(0x0004_0192), Some(9))
        ]
    );
    assert_eq!(network.now().since_start(), ms(500));
}
