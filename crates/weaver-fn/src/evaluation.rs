//! The state of one run of an expression.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Instant, SystemTime};

use smallvec::SmallVec;
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::trim_space;
use weaver_xdm::step::Cursor;
use weaver_xdm::{Atomic, AtomicType};

use crate::host::Sealed;
use crate::limits::exceeded;
use crate::{DynamicContext, Host, Limits};

/// Units of work between looks at the clock and the cancellation flag. Few, because one unit may
/// take as long as a pass over a document.
pub(crate) const WORK_PER_CHECK: usize = 64;

/// One run of an expression: its dynamic context, and what must stay the same while it lasts.
/// Unstable.
#[doc(hidden)]
pub struct Evaluation {
    context: Option<Arc<DynamicContext>>,
    limits: Limits,
    deadline: Option<Instant>,
    work_left: usize,
    pub(crate) call_depth: usize,
    now: Option<SystemTime>,
    timezone: Option<i16>,
    states: Vec<Box<dyn Any>>,
    /// A cursor for each step, of each program that has run.
    pub cursors: Vec<Cursor>,
    /// What each caching operation has kept, of each program that has run.
    pub caches: Vec<Option<Box<dyn Any>>>,
    programs: SmallVec<[(u64, Sites); 1]>,
}

/// Where one program's cursors and caches start in an [`Evaluation`]. Unstable.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Sites {
    pub cursors: u32,
    pub caches: u32,
}

impl Evaluation {
    /// Starts a run. Without a context it has the defaults.
    pub fn new(context: Option<&Arc<DynamicContext>>) -> Self {
        let timeout = context.and_then(|context| Instant::now().checked_add(context.timeout?));
        Self {
            limits: context.map(|context| context.limits).unwrap_or_default(),
            deadline: timeout.into_iter().chain(context.and_then(|context| context.deadline)).min(),
            now: context.and_then(|context| context.current_time),
            timezone: context.and_then(|context| context.implicit_timezone),
            context: context.cloned(),
            work_left: 0,
            call_depth: 0,
            states: Vec::new(),
            cursors: Vec::new(),
            caches: Vec::new(),
            programs: SmallVec::new(),
        }
    }

    /// The evaluation that a function item was handed.
    #[inline]
    pub fn from_any(evaluation: &mut dyn Any) -> &mut Self {
        evaluation.downcast_mut().expect("function items are called with the running evaluation")
    }

    /// The sites of a program, which are added on its first use. A function item may come from
    /// another program than the one being evaluated.
    #[inline]
    pub fn sites(&mut self, program: u64, needed: Sites) -> Sites {
        match self.programs.iter().find(|(known, _)| *known == program) {
            Some((_, sites)) => *sites,
            None => self.add_sites(program, needed),
        }
    }

    fn add_sites(&mut self, program: u64, needed: Sites) -> Sites {
        let sites = Sites { cursors: self.cursors.len() as u32, caches: self.caches.len() as u32 };
        self.cursors.resize((sites.cursors + needed.cursors) as usize, Cursor::default());
        self.caches.resize_with((sites.caches + needed.caches) as usize, || None);
        self.programs.push((program, sites));
        sites
    }

    pub fn context(&self) -> Option<&DynamicContext> {
        self.context.as_deref()
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    pub fn host(&self) -> &dyn Host {
        self.context().and_then(|context| context.host.as_deref()).unwrap_or(&Sealed)
    }

    /// The instant that is "now" for the whole run.
    pub fn current_time(&mut self) -> SystemTime {
        *self.now.get_or_insert_with(SystemTime::now)
    }

    /// In minutes.
    #[inline]
    pub fn implicit_timezone(&mut self) -> i16 {
        self.timezone.unwrap_or_else(|| self.find_timezone())
    }

    /// The implicit time zone where `value` could need it, which spares asking the system.
    #[inline]
    pub fn timezone_for(&mut self, value: &Atomic) -> i16 {
        if matches!(value, Atomic::DateTime(..)) { self.implicit_timezone() } else { 0 }
    }

    #[cold]
    fn find_timezone(&mut self) -> i16 {
        const MAX_MINUTES: i32 = 14 * 60;
        let now = jiff::Timestamp::try_from(self.current_time()).unwrap_or_default();
        let minutes = jiff::tz::TimeZone::system().to_offset(now).seconds() / 60;
        *self.timezone.insert(minutes.clamp(-MAX_MINUTES, MAX_MINUTES) as i16)
    }

    /// A value of this type that lasts as long as the run, such as the documents it has read.
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        let index = self.states.iter().position(|state| state.is::<T>()).unwrap_or_else(|| {
            self.states.push(Box::new(T::default()));
            self.states.len() - 1
        });
        self.states[index].downcast_mut().expect("it was found by its type")
    }

    /// Counts one turn of a loop, and fails once the run is cancelled or out of time.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Fault> {
        self.spend(1)
    }

    /// As [`tick`](Self::tick), for about this many turns at once.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Fault> {
        match self.work_left.checked_sub(work) {
            Some(left) => self.work_left = left,
            None => self.check_interruption()?,
        }
        Ok(())
    }

    #[cold]
    fn check_interruption(&mut self) -> Result<(), Fault> {
        self.work_left = 0;
        self.poll()?;
        let can_be_cancelled = self.context().is_some_and(|context| context.cancelled.is_some());
        let is_watched = can_be_cancelled || self.deadline.is_some();
        self.work_left = if is_watched { WORK_PER_CHECK } else { usize::MAX };
        Ok(())
    }

    /// Fails if the run is cancelled or out of time, for a loop that counts its own turns.
    pub(crate) fn poll(&self) -> Result<(), Fault> {
        let flag = self.context().and_then(|context| context.cancelled.as_ref());
        if flag.is_some_and(|cancelled| cancelled.load(Ordering::Relaxed)) {
            return Err(fault!(WEAVER_EVAL_CANCELLED, "the evaluation was cancelled"));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(fault!(WEAVER_EVAL_TIMEOUT, "the evaluation ran out of time")
                .with_label("it was working on this")
                .with_hint_for(
                    "allow more with `Context::timeout`",
                    "allow more with `--timeout`",
                ));
        }
        Ok(())
    }

    /// Fails where a sequence, array or map may not grow to this length.
    #[inline]
    pub fn check_items(&self, count: usize) -> Result<(), Fault> {
        self.limits.check_items(count)
    }

    /// Fails where a string may not grow to this length.
    #[inline]
    pub fn check_string(&self, bytes: usize) -> Result<(), Fault> {
        let limit = self.limits.string_bytes;
        if bytes <= limit {
            return Ok(());
        }
        Err(exceeded("this string", "bytes", limit as u64, "string_bytes"))
    }

    /// Fails where a number may not have this many digits.
    #[inline]
    pub fn check_digits(&self, digits: u64) -> Result<(), Fault> {
        let limit = self.limits.number_digits;
        if digits <= limit {
            Ok(())
        } else {
            Err(exceeded("this number", "digits", limit, "number_digits"))
        }
    }

    /// Fails where `value` is text that would be cast to a number with too many digits. It comes
    /// before the cast, which takes more than linear time.
    #[inline]
    pub(crate) fn check_numeral(&self, value: &Atomic, target: AtomicType) -> Result<(), Fault> {
        match value {
            Atomic::Untyped(text) | Atomic::String(text, _)
                if target.primitive() == AtomicType::Decimal
                    && text.len() as u64 > self.limits.number_digits =>
            {
                self.check_digits(numeral_digits(text))
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn check_call_depth(&self) -> Result<(), Fault> {
        if self.call_depth < self.limits.call_depth { Ok(()) } else { Err(self.too_deep()) }
    }

    #[cold]
    fn too_deep(&self) -> Fault {
        let limit = self.limits.call_depth;
        fault!(WEAVER_EVAL_LIMIT, "function calls are nested more than {limit} deep")
            .with_detail("limit", "call_depth")
            .with_hint_for(
                "check that the recursion ends, or raise `Limits::call_depth`",
                "check that the recursion ends, or loop with `fold-left`",
            )
    }
}

/// The digits of a decimal numeral, but for zeros at its outer ends. Other text has none.
#[cold]
fn numeral_digits(text: &str) -> u64 {
    let unsigned = trim_space(text).trim_start_matches(['+', '-', '0']);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_numeral = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    if is_numeral { (whole.len() + fraction.trim_end_matches('0').len()) as u64 } else { 0 }
}
