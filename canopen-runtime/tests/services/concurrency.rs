//! Threads, tasks and many nodes at once.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex};
use std::thread;
use std::time::Duration;

use canopen_runtime::transport::Transport;
use canopen_runtime::{BusError, Error, Frame, Network, Transmission, asynch};

use crate::drive::{Command, Drive, Feedback, NAME, STATUSWORD, drive};
use crate::peer::{Peer, ms};
use crate::server::Server;

const PATIENCE: Duration = Duration::from_secs(60);

fn server() -> Server {
    Server::with(
        &(0..4)
            .map(|sub| (0x2000, sub, &[0; 20][..]))
            .collect::<Vec<_>>(),
    )
}

/// Node 1 in real time.
struct Wire {
    state: Mutex<(Server, VecDeque<Result<Frame, BusError>>)>,
    arrived: Condvar,
    sends: AtomicUsize,
    /// Receives that would return so soon as to keep a core busy.
    hasty_receives: AtomicUsize,
}

impl Wire {
    fn network() -> (Arc<Self>, Network) {
        let state = Mutex::new((server(), VecDeque::new()));
        let wire = Arc::new(Self {
            state,
            arrived: Condvar::new(),
            sends: 0.into(),
            hasty_receives: 0.into(),
        });
        (
            Arc::clone(&wire),
            Network::new(wire).unwrap().with_timeout(PATIENCE),
        )
    }
}

impl Transport for Wire {
    fn send(&self, frame: &Frame) -> Result<(), BusError> {
        let (server, queue) = &mut *self.state.lock().unwrap();
        queue.extend(server.answer(1, frame).into_iter().map(Ok));
        self.sends.fetch_add(1, Ordering::SeqCst);
        self.arrived.notify_all();
        Ok(())
    }

    fn receive(&self, timeout: Duration) -> Result<Option<Frame>, BusError> {
        self.hasty_receives
            .fetch_add(usize::from(timeout < ms(50)), Ordering::SeqCst);
        let state = self.state.lock().unwrap();
        let (mut state, _) = self
            .arrived
            .wait_timeout_while(state, timeout, |state| state.1.is_empty())
            .unwrap();
        state.1.pop_front().transpose()
    }
}

#[test]
fn threads_share_one_node_in_real_and_in_virtual_time() {
    for network in [Wire::network().1, server().serve().2.with_timeout(PATIENCE)] {
        thread::scope(|scope| {
            for sub in 0..4 {
                let node = drive(&network).with_block_transfer(sub % 2 == 0);
                scope.spawn(move || {
                    for round in 0..25 {
                        let data = [sub * 50 + round; 20];
                        node.download((0x2000, sub), &data).unwrap();
                        assert_eq!(node.upload((0x2000, sub)).unwrap(), data);
                    }
                });
            }
        });
    }
}

#[test]
fn a_progress_callback_may_call_another_node() {
    let (_, _, network) = server().serve();
    let (other, mut calls) = (network.with_timeout(ms(5)).node(9).unwrap(), 0);
    let progress = |_| {
        calls += usize::from(matches!(
            other.upload(STATUSWORD),
            Err(Error::NoReply { .. })
        ))
    };
    assert_eq!(
        drive(&network)
            .upload_with_progress((0x2000, 0), progress)
            .unwrap()
            .data,
        [0; 20]
    );
    assert_eq!(calls, 3);
}

#[test]
fn a_silent_node_delays_no_other_and_calls_on_one_node_keep_their_order() {
    let (_, _, network) = server().serve();
    let bus = network.as_async();
    let calls = [9, 1, 1, 1].map(async |id| {
        let answered = bus.node(id).unwrap().upload((0x2000, 0)).await.is_ok();
        (answered, bus.now().since_start())
    });
    let ends = network.block_on(asynch::join_all(calls));
    assert_eq!(
        ends,
        [
            (false, ms(1000)),
            (true, ms(4)),
            (true, ms(8)),
            (true, ms(12))
        ]
    );
}

#[test]
fn a_call_that_never_gets_its_turn_sends_nothing() {
    let (peer, network) = Peer::scripted("");
    let node = drive(&network);
    let calls = [900, 10].map(async |timeout| {
        node.as_async()
            .with_timeout(ms(timeout))
            .read(STATUSWORD)
            .await
    });
    let results = network.block_on(asynch::join_all(calls));
    assert!(matches!(
        results[..],
        [Err(Error::NoReply { .. }), Err(Error::Busy { .. })]
    ));
    assert_eq!(peer.timeline().len(), 2);
}

#[test]
fn an_idle_network_neither_spins_nor_wakes_its_futures() {
    let (wire, network) = Wire::network();
    let (mut sleep, mut polls) = (Box::pin(network.as_async().sleep(ms(200))), 0);
    network.block_on(std::future::poll_fn(|context| {
        polls += 1;
        sleep.as_mut().poll(context)
    }));
    assert!(polls <= 2, "{polls} polls");
    assert_eq!(
        (
            wire.hasty_receives.load(Ordering::SeqCst),
            wire.sends.load(Ordering::SeqCst)
        ),
        (0, 0)
    );
}

#[test]
fn sync_runs_in_the_background_until_the_last_handle_goes() {
    let (wire, network) = Wire::network();
    network.start_sync(ms(2)).unwrap();
    let tap = network.tap().unwrap();
    drop(network);
    for _ in 0..5 {
        assert_eq!(
            tap.next(PATIENCE).unwrap().unwrap().value.frame.to_string(),
            "080#"
        );
    }
    drop(tap);
    assert_eq!(Arc::strong_count(&wire), 1);
}

#[test]
fn unplugging_wakes_a_thread_that_waits() {
    let (wire, network) = Wire::network();
    let waiting = thread::spawn(move || network.node(9).unwrap().upload(STATUSWORD));
    assert!((0..PATIENCE.as_millis()).any(|_| {
        thread::sleep(ms(1));
        wire.sends.load(Ordering::SeqCst) > 0
    }));
    wire.state
        .lock()
        .unwrap()
        .1
        .push_back(Err(BusError::Disconnected));
    assert_eq!(waiting.join().unwrap(), Err(BusError::Disconnected.into()));
}

/// The test is that this compiles, as it must for a multi-threaded executor to take the future.
#[test]
fn every_future_can_move_between_threads() {
    let (_, network) = Peer::scripted("");
    let bus = network.as_async().clone();
    let task = async move {
        let node = bus.connect::<Drive>(1).await?;
        node.write(NAME, &node.read(NAME).await?).await?;
        node.read_into(NAME, &mut [0; 8]).await?;
        node.subscribe::<Feedback>(1, Transmission::EverySync)
            .await?
            .next(ms(1))
            .await?;
        node.publish_default::<Command>().await?.send(&Command(0))?;
        node.reset(ms(1)).await?;
        node.start_guarding(ms(1), 2).await?;
        node.error_history().await?;
        node.set_node_id(2).await?;
        node.set_bit_rate(2).await?;
        bus.lss()?.fastscan(ms(1)).await?;
        bus.events().next(ms(1)).await?;
        bus.tap()?.next(ms(1)).await?;
        bus.next_sync(ms(1)).await?;
        bus.scan(ms(1)).await
    };
    let outcome = thread::spawn(move || network.block_on(task))
        .join()
        .unwrap();
    assert!(matches!(outcome, Err(Error::NoReply { .. })));
}
