//! The threads that talk to the nodes, so that no transfer holds up the screen.

pub mod asker;
mod jogger;
pub mod operator;
pub mod site;
mod words;

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::messages::{News, Order, Question, Report};
use crate::failure::{Failure, Outcome};
use operator::Operator;
use site::Site;

/// The pause between two steps of a jog.
const STEP: Duration = Duration::from_millis(10);

/// Dropping it stops the armed axis, and waits for that.
pub struct Workers {
    questions: Sender<Question>,
    operator: Option<(Sender<Order>, JoinHandle<Vec<Report>>)>,
}

pub fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Outcome<JoinHandle<T>> {
    let spawned = thread::Builder::new().spawn(work);
    spawned.map_err(|cause| Failure::error(format!("cannot start a thread: {cause}")))
}

impl Workers {
    /// `tell` must not block.
    pub fn start(
        site: &Arc<Site>,
        askers: usize,
        tell: impl Fn(News) + Clone + Send + 'static,
    ) -> Outcome<Self> {
        let (questions, asked) = channel();
        let asked = Arc::new(Mutex::new(asked));
        for _ in 0..askers {
            let (site, asked, tell) = (site.clone(), asked.clone(), tell.clone());
            let next = move || asked.lock().unwrap_or_else(PoisonError::into_inner).recv();
            spawn(move || {
                while let Ok(question) = next() {
                    tell(News::Answer(asker::answer(&site, question)));
                }
            })?;
        }
        let (site, (orders, given)) = (site.clone(), channel());
        let operator = spawn(move || operate(&site, &given, tell))?;
        Ok(Self {
            questions,
            operator: Some((orders, operator)),
        })
    }

    // A thread that is gone has panicked, and that ends the program.

    pub fn ask(&self, question: Question) {
        self.questions.send(question).ok();
    }

    pub fn order(&self, order: Order) {
        if let Some((orders, _)) = &self.operator {
            orders.send(order).ok();
        }
    }

    /// Stops the armed axis, and tells how that went.
    pub fn finish(&mut self) -> Vec<Report> {
        let Some((orders, operator)) = self.operator.take() else {
            return Vec::new();
        };
        drop(orders);
        operator.join().unwrap_or_default()
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.finish();
    }
}

fn operate(site: &Site, orders: &Receiver<Order>, tell: impl Fn(News)) -> Vec<Report> {
    let (mut operator, mut waiting) = (Operator::new(site), VecDeque::new());
    loop {
        let wait = if operator.is_busy() {
            STEP
        } else {
            Duration::MAX
        };
        waiting.extend(orders.recv_timeout(wait));
        // An order may take long, so after each one a disarming may have come.
        loop {
            match orders.try_recv() {
                Ok(order) => waiting.push_back(order),
                Err(TryRecvError::Empty) if operator.obey_next(&mut waiting) => {}
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => {
                    waiting.push_back(Order::Disarm);
                    while operator.obey_next(&mut waiting) {}
                    return operator.tick();
                }
            }
        }
        operator
            .tick()
            .into_iter()
            .map(News::Report)
            .for_each(&tell);
    }
}
