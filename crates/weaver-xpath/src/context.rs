use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant, SystemTime};

use weaver_fn::DynamicContext;

use crate::host::Adapter;
use crate::{Fault, Host, Limits, ParseOptions, Sequence, fault};

/// What an evaluation gets besides its context item: the values of variables, a host, limits and
/// a clock. One context serves any number of evaluations, and is cheap to clone.
///
/// A setting that is not valid is reported by the evaluation.
///
/// ```
/// use weaver_xpath::{Compiler, Context};
///
/// let xpath = Compiler::new().variable("prices").compile("sum($prices)")?;
/// let context = Context::new().variable("prices", [3, 4]);
/// assert_eq!(xpath.evaluate_with::<i64>((), &context)?, 7);
/// # Ok::<(), weaver_xpath::Diagnostic>(())
/// ```
#[derive(Clone, Default)]
pub struct Context {
    /// `None` until something is set, so that the default costs nothing.
    settings: Option<Arc<DynamicContext>>,
    mistake: Option<Fault>,
}

impl Context {
    /// No variables, no access to anything outside, the default [`Limits`], and the system's clock
    /// and time zone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives a value to the variable `name`, or `Q{uri}name`, in place of any earlier one.
    pub fn variable(self, name: &str, value: impl Into<Sequence>) -> Self {
        match weaver_xdm::unprefixed_name(name, "") {
            Ok(name) => self.with(|settings| {
                settings.variables.retain(|(known, _)| *known != name);
                settings.variables.push((name, value.into().0));
            }),
            Err(fault) => self.mistaken(fault),
        }
    }

    /// Lets expressions reach what `host` offers: documents, text, collections, the environment.
    pub fn host(self, host: Arc<dyn Host>) -> Self {
        self.with(|settings| settings.host = Some(Arc::new(Adapter(host))))
    }

    /// Sets how `fn:doc`, `fn:collection` and `fn:parse-xml` load XML.
    pub fn source_options(self, options: ParseOptions) -> Self {
        self.with(|settings| settings.source_options = options)
    }

    /// Caps the depth of calls and the size of the values that an evaluation builds.
    pub fn limits(self, limits: Limits) -> Self {
        self.with(|settings| settings.limits = limits)
    }

    /// Ends each evaluation that takes longer than this with `WEAVER_EVAL_TIMEOUT`.
    pub fn timeout(self, timeout: Duration) -> Self {
        self.with(|settings| settings.timeout = Some(timeout))
    }

    /// Ends each evaluation that runs past this instant with `WEAVER_EVAL_TIMEOUT`.
    pub fn deadline(self, deadline: Instant) -> Self {
        self.with(|settings| settings.deadline = Some(deadline))
    }

    /// Ends each evaluation with `WEAVER_EVAL_CANCELLED` once `cancellation` is cancelled.
    pub fn cancellation(self, cancellation: &Cancellation) -> Self {
        self.with(|settings| settings.cancelled = Some(cancellation.0.clone()))
    }

    /// Fixes what `fn:current-dateTime` gives.
    pub fn current_time(self, time: SystemTime) -> Self {
        self.with(|settings| settings.current_time = Some(time))
    }

    /// Sets the time zone of dates and times that have none, in minutes east of UTC, from -840
    /// to 840.
    pub fn implicit_timezone(self, minutes: i16) -> Self {
        if minutes.unsigned_abs() > 14 * 60 {
            let message =
                format!("a time zone lies within 840 minutes of UTC, but this is {minutes}");
            return self.mistaken(fault!(FODT0003, "{message}"));
        }
        self.with(|settings| settings.implicit_timezone = Some(minutes))
    }

    fn with(mut self, change: impl FnOnce(&mut DynamicContext)) -> Self {
        change(Arc::make_mut(self.settings.get_or_insert_default()));
        self
    }

    fn mistaken(mut self, fault: Fault) -> Self {
        self.mistake.get_or_insert(fault);
        self
    }

    /// Fails where a result may not be copied out as this many items.
    pub(crate) fn check_items(&self, count: usize) -> Result<(), Fault> {
        let limits = self.settings.as_ref().map(|settings| settings.limits);
        limits.unwrap_or_default().check_items(count)
    }

    pub(crate) fn settings(&self) -> Result<Option<&Arc<DynamicContext>>, Fault> {
        self.mistake.clone().map_or(Ok(self.settings.as_ref()), Err)
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables = self.settings.as_ref().map_or(&[][..], |settings| &settings.variables);
        f.debug_struct("Context").field("variables", &variables).finish_non_exhaustive()
    }
}

/// A switch with which another thread can stop evaluations. Clones are one switch.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A switch that is not yet thrown. Attach it with [`Context::cancellation`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the evaluations that use it, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
