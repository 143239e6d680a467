//! The layer setting services.

use canopen_runtime::{Error, LssAddress, LssError};

use crate::peer::{Peer, frame, ms};

const ADDRESS: [u32; 4] = [0x286, 0x4D8, 0x0003_0015, 0xDEAD_BEEF];

#[test]
fn a_node_is_selected_configured_and_released() {
    let (peer, network) = Peer::scripted(
        "> 7E5#04 00 000000000000
         > 7E5#40 86020000 000000
         > 7E5#41 D8040000 000000
         > 7E5#42 15000300 000000
         > 7E5#43 EFBEADDE 000000
         < 7E4#44 00000000000000
         > 7E5#5E 00000000000000
         < 7E4#44 00000000000000
         <2 7E4#5E FF 000000000000
         > 7E5#11 05 000000000000
         < 7E4#11 00 00 0000000000
         > 7E5#13 00 03 0000000000
         < 7E4#13 00 00 0000000000
         > 7E5#17 00000000000000
         <3000 7E4#17 00 00 0000000000
         > 7E5#04 00 000000000000",
    );
    let mut lss = network.lss().unwrap();
    assert_eq!(network.lss().unwrap_err(), Error::Lss(LssError::InUse));
    lss.select(ADDRESS.into()).unwrap();
    assert_eq!(lss.node_id(), Ok(None));
    lss.set_node_id(5).unwrap();
    lss.set_bit_rate(250_000).unwrap();
    lss.store().unwrap();
    drop(lss);
    peer.assert_done();
    assert!(network.lss().is_ok());
}

#[test]
fn the_only_node_is_asked_its_address_and_nothing_follows_a_switch_of_bit_rate() {
    let (peer, network) = Peer::scripted(
        "> 7E5#04 01 000000000000
         > 7E5#5A 00000000000000
         < 7E4#5A 86020000 000000
         > 7E5#5B 00000000000000
         < 7E4#5B D8040000 000000
         > 7E5#5C 00000000000000
         < 7E4#5C 15000300 000000
         > 7E5#5D 00000000000000
         < 7E4#5D EFBEADDE 000000
         > 7E5#11 FF 000000000000
         < 7E4#11 FF 07 0000000000
         > 7E5#15 F401 0000000000",
    );
    let mut lss = network.lss().unwrap();
    lss.select_all().unwrap();
    assert_eq!(lss.address(), Ok(ADDRESS.into()));
    let refused = LssError::Refused {
        service: "the node id",
        code: 255,
        vendor_code: 7,
    };
    assert_eq!(lss.clear_node_id(), Err(refused.into()));
    assert_eq!(
        lss.set_bit_rate(100_000),
        Err(LssError::BitRate(100_000).into())
    );
    lss.activate_bit_rate(ms(500)).unwrap();
    drop(lss);
    peer.assert_done();
}

#[test]
fn nobody_there_is_an_error_for_a_selection_and_none_for_a_scan() {
    let (_, network) = Peer::scripted("");
    let mut lss = network.lss().unwrap();
    assert!(matches!(
        lss.select(ADDRESS.into()),
        Err(Error::Lss(LssError::NoReply(_)))
    ));
    assert_eq!(lss.fastscan(ms(20)), Ok(None));
}

#[test]
fn fastscan_finds_each_of_several_nodes_that_answer_at_different_speeds() {
    let addresses = [
        [0x286, 0x4D8, 0x0003_0015, 1],
        ADDRESS,
        [u32::MAX, 0, 0, u32::MAX],
    ];
    // Address, delay, the part that it expects, whether it is selected, whether it has an id.
    let mut nodes = [0, 1, 2].map(|at| (addresses[at], ms(1 + 4 * at as u64), 0, false, false));
    let (_, network) = Peer::answering(move |request, _| {
        let [command, a, b, c, d, bit, part, next] = request.data().try_into().unwrap();
        let mut replies = Vec::new();
        for (address, delay, position, selected, configured) in &mut nodes {
            let differs = address[usize::from(part)] ^ u32::from_le_bytes([a, b, c, d]);
            match command {
                0x04 => *selected = a == 1,
                0x11 if *selected => {
                    *configured = true;
                    replies.push((*delay, frame("7E4#11 00000000000000")));
                }
                0x51 if !*configured
                    && (bit == 0x80 || *position == part && differs >> bit == 0) =>
                {
                    (*position, *selected) = (next, bit == 0 && next < part);
                    replies.push((*delay, frame("7E4#4F 00000000000000")));
                }
                _ => {}
            }
        }
        replies
    });
    let (mut lss, mut found) = (network.lss().unwrap(), Vec::new());
    while let Some(address) = lss.fastscan(ms(20)).unwrap() {
        found.push(address);
        lss.set_node_id(found.len() as u8).unwrap();
    }
    assert_eq!(found, addresses.map(LssAddress::from));
}
