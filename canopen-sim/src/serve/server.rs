//! The listening socket of slcan over TCP.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::client::Client;
use crate::clock::spawn;
use crate::{Error, Simulator};

/// The pause after a failed accept, such as when the process has no file descriptor left.
const PAUSE: Duration = Duration::from_millis(50);

/// Serves slcan over TCP until it is dropped, which also disconnects its clients.
#[derive(Debug)]
#[must_use = "the server ends when it is dropped"]
pub struct Server {
    address: SocketAddr,
    ended: Arc<AtomicBool>,
    acceptor: Option<JoinHandle<()>>,
}

impl Simulator {
    /// [Starts real time](Self::start_real_time) and serves slcan on `address` alone, given as
    /// `HOST:PORT`. Port 0 picks a free one.
    ///
    /// Any number of clients may connect, and each also sees the others' frames. One that does
    /// not read loses frames and holds up nobody else. There is no authentication.
    ///
    /// # Errors
    /// If the address is malformed, in use or not one of this machine's.
    pub fn listen(&self, address: &str) -> Result<Server, Error> {
        let bound = TcpListener::bind(address).and_then(|l| Ok((l.local_addr()?, l)));
        let (address, listener) = bound.map_err(|cause| Error::Listen {
            address: address.to_owned(),
            cause,
        })?;
        self.start_real_time()?;
        let ended = Arc::new(AtomicBool::new(false));
        let (sim, told) = (self.clone(), ended.clone());
        let acceptor = spawn("server", move || accept(&listener, &sim, &told))?;
        Ok(Server {
            address,
            ended,
            acceptor: Some(acceptor),
        })
    }
}

fn accept(listener: &TcpListener, sim: &Simulator, ended: &AtomicBool) {
    let mut clients: Vec<Weak<Client>> = Vec::new();
    for stream in listener.incoming() {
        if ended.load(Ordering::Acquire) {
            break;
        }
        clients.retain(|client| client.strong_count() > 0);
        match stream.ok().and_then(|stream| Client::start(stream, sim)) {
            Some(client) => clients.push(client),
            None => thread::sleep(PAUSE),
        }
    }
    for client in clients.iter().filter_map(Weak::upgrade) {
        client.disconnect();
    }
}

impl Server {
    /// The address that it listens on, with the port that was picked.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The name by which a client opens this bus: `slcan-tcp:HOST:PORT`.
    pub fn bus_name(&self) -> String {
        format!("slcan-tcp:{}", self.reachable_address())
    }

    /// Serves until the process ends.
    pub fn wait(self) -> ! {
        loop {
            thread::park();
        }
    }

    fn reachable_address(&self) -> SocketAddr {
        let host = match self.address.ip() {
            IpAddr::V4(Ipv4Addr::UNSPECIFIED) => Ipv4Addr::LOCALHOST.into(),
            IpAddr::V6(Ipv6Addr::UNSPECIFIED) => Ipv6Addr::LOCALHOST.into(),
            _ => return self.address,
        };
        SocketAddr::new(host, self.address.port())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.ended.store(true, Ordering::Release);
        // Only a connection wakes a thread that waits in `accept`.
        let woken = TcpStream::connect_timeout(&self.reachable_address(), Duration::from_secs(1));
        if let Some(acceptor) = self.acceptor.take().filter(|_| woken.is_ok()) {
            let _ = acceptor.join();
        }
    }
}
