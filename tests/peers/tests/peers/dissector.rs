//! Wireshark reads our traffic as we meant it.

use std::io::Write;
use std::process::Command;
use std::time::Duration;

use canopen_runtime::protocol::candump::Record;
use canopen_runtime::typed::TimeOfDay;
use canopen_runtime::{LssAddress, Node, Transmission};
use canopen_sim::{SimNode, Simulator};

use crate::layouts::{READING, Reading};
use crate::{EDS, gauge, program};

/// The frames that `act` causes and `filter` passes, each as those of `fields` that it has.
fn dissect(
    filter: &str,
    fields: &str,
    act: impl FnOnce(&Node<gauge::Device>, &SimNode),
) -> Vec<String> {
    let sim = Simulator::new();
    let device = sim.add(EDS, 5).unwrap();
    let network = sim.network();
    let node = network.connect(5).unwrap();
    let tap = network.tap().unwrap();
    act(&node, &device);
    network.sleep(Duration::from_millis(1));

    let mut log = tempfile::Builder::new().suffix(".log").tempfile().unwrap();
    for sample in std::iter::from_fn(|| tap.try_next()) {
        let record = Record {
            time: sample.arrived.since_start(),
            interface: "can0",
            frame: sample.value.frame,
        };
        writeln!(log, "{record}").unwrap();
    }
    let mut tshark = Command::new("tshark");
    tshark
        .args([
            "-n",
            "-d",
            "can.subdissector,canopen",
            "-T",
            "fields",
            "-Y",
            filter,
            "-r",
        ])
        .arg(log.path());
    let fields: Vec<_> = fields.split_whitespace().collect();
    for field in &fields {
        tshark.arg("-e").arg(format!("canopen.{field}"));
    }
    let line = |line: &str| {
        let present = fields
            .iter()
            .zip(line.split('\t'))
            .filter(|(_, value)| !value.is_empty());
        let named =
            present.map(|(field, value)| format!("{}={value}", field.rsplit('.').next().unwrap()));
        named.collect::<Vec<_>>().join(" ")
    };
    program::output(&mut tshark).lines().map(line).collect()
}

#[test]
#[ignore = "needs tshark"]
fn expedited_and_segmented_transfers() {
    let fields = "sdo.ccs sdo.scs sdo.main_idx sdo.sub_idx sdo.e sdo.toggle sdo.n sdo.c sdo.data.bytes sdo.abort_code";
    let frames = dissect("canopen.node_id == 5", fields, |node, _| {
        node.write(gauge::LEVEL, 0x1234).unwrap();
        node.write(gauge::LABEL, "ABCDEFGHI").unwrap();
        node.read(gauge::LABEL).unwrap();
        node.upload((0x1018, 9)).unwrap_err();
    });
    assert_eq!(
        frames,
        [
            "ccs=1 main_idx=0x2000 sub_idx=0x00 e=1 n=2 bytes=34120000",
            "scs=3 main_idx=0x2000 sub_idx=0x00",
            "ccs=1 main_idx=0x2006 sub_idx=0x00 e=0 n=0 bytes=09000000",
            "scs=3 main_idx=0x2006 sub_idx=0x00",
            "ccs=0 toggle=0 n=0 c=0 bytes=41424344454647",
            "scs=1 toggle=0",
            "ccs=0 toggle=1 n=5 c=1 bytes=48490000000000",
            "scs=1 toggle=1",
            "ccs=2 main_idx=0x2006 sub_idx=0x00",
            "scs=2 main_idx=0x2006 sub_idx=0x00 e=0 n=0 bytes=09000000",
            "ccs=3 toggle=0",
            "scs=0 toggle=0 n=0 c=0 bytes=41424344454647",
            "ccs=3 toggle=1",
            "scs=0 toggle=1 n=5 c=1 bytes=48490000000000",
            "ccs=2 main_idx=0x1018 sub_idx=0x09",
            "scs=4 main_idx=0x1018 sub_idx=0x09 abort_code=0x06090011"
        ]
    );
}

/// Wireshark keeps no state, so it takes the segments of a block for other commands. Its version 4.0
/// does not read an initiate that offers a checksum. Both are left out.
#[test]
#[ignore = "needs tshark"]
fn the_commands_of_block_transfers() {
    let fields = "sdo.ccs sdo.scs sdo.cs sdo.ss sdo.blksize sdo.ackseq sdo.n";
    let frames = dissect(
        "canopen.sdo.cmd >= 0xA0 && !canopen.sdo.main_idx",
        fields,
        |node, _| {
            let node = node.with_block_transfer(true);
            node.write(gauge::LABEL, "123456789").unwrap();
            node.read(gauge::LABEL).unwrap();
        },
    );
    assert_eq!(
        frames,
        [
            "scs=5 ss=2 blksize=127 ackseq=2",
            "ccs=6 cs=1 n=5",
            "scs=5 ss=1",
            "ccs=5 cs=3",
            "ccs=5 cs=2 blksize=127 ackseq=2",
            "scs=6 ss=1 n=5",
            "ccs=5 cs=1"
        ]
    );
}

#[test]
#[ignore = "needs tshark"]
fn pdos_and_the_broadcast_services() {
    let fields = "cob_id nmt_ctrl.cd nmt_ctrl.node_id nmt_guard.state sync.counter time_stamp_ms time_stamp_days \
                  pdo.data.bytes em.err_code em.err_reg_te em.err_field";
    let frames = dissect("!canopen.sdo.cmd", fields, |node, device| {
        let network = node.network();
        let sent = node.publish::<Reading>(1, Transmission::OnEvent).unwrap();
        node.start().unwrap();
        sent.send(&READING).unwrap();
        network
            .start_counted_sync(Duration::from_millis(10), 4)
            .unwrap();
        network.sleep(Duration::from_millis(15));
        network
            .start_heartbeat(127, Duration::from_secs(1))
            .unwrap();
        // 2001-09-09 01:46:40 UTC, which is 6461 days after 1984 began.
        network
            .send_time(TimeOfDay::from_unix(Duration::from_secs(1_000_000_000)).unwrap())
            .unwrap();
        device.raise_emergency(0x4210, [1, 2, 3, 4, 5]);
        node.reset(Duration::from_secs(1)).unwrap();
    });
    assert_eq!(
        frames,
        [
            "cob_id=0x00000000 cd=0x01 node_id=0x05",
            "cob_id=0x00000205 bytes=fd90eefeffefbe",
            "cob_id=0x00000080 counter=1",
            "cob_id=0x00000185 bytes=efbe",
            "cob_id=0x0000077f state=0x05",
            "cob_id=0x00000100 time_stamp_ms=6400000 time_stamp_days=6461",
            "cob_id=0x00000000 cd=0x81 node_id=0x05",
            "cob_id=0x00000085 err_code=0x4210 err_reg_te=1 err_field=0102030405",
            "cob_id=0x00000705 state=0x00"
        ]
    );
}

#[test]
#[ignore = "needs tshark"]
fn layer_setting() {
    let fields = "lss.cs lss.switch.mode lss.addr.vendor lss.addr.product lss.addr.revision lss.addr.serial lss.nid \
                  lss.bt.tbl_index lss.abt_delay lss.fastscan.check";
    let frames = dissect("canopen.cob_id == 0x7E5", fields, |node, _| {
        let mut lss = node.network().lss().unwrap();
        assert_eq!(lss.fastscan(Duration::from_millis(5)), Ok(None));
        lss.select(LssAddress::of(&node.identity().unwrap()).unwrap())
            .unwrap();
        lss.set_node_id(9).unwrap();
        lss.set_bit_rate(125_000).unwrap();
        lss.store().unwrap();
        lss.activate_bit_rate(Duration::from_millis(300)).unwrap();
    });
    assert_eq!(
        frames,
        [
            "cs=0x04 mode=0x00",
            "cs=0x51 check=0x80",
            "cs=0x04 mode=0x00",
            "cs=0x40 vendor=0x00000100",
            "cs=0x41 product=0x00000001",
            "cs=0x42 revision=0x00010000",
            "cs=0x43 serial=0x80000002",
            "cs=0x11 nid=0x09",
            "cs=0x13 tbl_index=0x04",
            "cs=0x17",
            "cs=0x15 abt_delay=300"
        ]
    );
}
