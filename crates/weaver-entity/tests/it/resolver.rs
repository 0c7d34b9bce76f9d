use std::error::Error;
use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use weaver_entity::{Diagnostic, HostError, Policy, Preprocessed, Reference, preprocess_async};

use crate::support::*;

const XML: &str = "<a>é\n é&one;&two;&one;</a>";

fn answer(reference: &Reference) -> Result<Option<String>, HostError> {
    match reference.name() {
        "one" => Ok(Some("<1>".into())),
        "two" => Ok(Some("&one;".into())),
        "down" => Err(std::io::Error::other("the glossary is down").into()),
        _ => Ok(None),
    }
}

fn blocking(xml: &str) -> Result<Preprocessed, Diagnostic> {
    load(xml, &under(Policy::HtmlCompat).resolver(answer))
}

/// Each answer keeps the executor waiting once.
fn awaited(xml: &str) -> Result<Preprocessed, Diagnostic> {
    fn crosses_threads<T: Send>(future: T) -> T {
        future
    }
    let resolver = |reference: Reference| {
        let mut has_waited = false;
        std::future::poll_fn(move |_| match std::mem::replace(&mut has_waited, true) {
            true => Poll::Ready(answer(&reference)),
            false => Poll::Pending,
        })
    };
    let options = under(Policy::HtmlCompat);
    let future = preprocess_async(xml.into(), "doc.xml", None, &options, resolver);
    let mut future = pin!(crosses_threads(future));
    loop {
        if let Poll::Ready(result) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}

#[test]
fn it_is_asked_once_for_each_name_with_the_place() {
    let asked = Arc::new(Mutex::new(Vec::new()));
    let log = asked.clone();
    let options = under(Policy::CustomMap).resolver(move |r| {
        let place =
            format!("{} {} {} {}:{}", r.name(), r.source_uri(), r.offset(), r.line(), r.column());
        log.lock().unwrap().push(place);
        answer(r)
    });
    assert_eq!(text(XML, &options), "é\n é<1>&one;<1>");
    assert_eq!(*asked.lock().unwrap(), ["one doc.xml 9 2:3", "two doc.xml 14 2:8"]);
}

#[test]
fn blocking_and_async_answer_decline_and_fail_alike() {
    for load in [blocking, awaited] {
        assert_eq!(load(XML).unwrap().xml(), "<a>é\n é&lt;1&gt;&amp;one;&lt;1&gt;</a>");
        assert_eq!(load("<a>&deg;</a>").unwrap().xml(), "<a>°</a>");
        assert_eq!(load("<a/>").unwrap().xml(), "<a/>");
        let nested = "<!DOCTYPE a [<!ENTITY n '&one;'><!ATTLIST a t CDATA '&two;'>]><a>&n;</a>";
        assert_eq!(load(nested).unwrap().xml(), "<a t=\"&amp;one;\">&lt;1&gt;</a>");

        let declined = load("<a>&one;&nosuch;&down;</a>").unwrap_err();
        assert_eq!(summary(&declined), (UNDEFINED, "doc.xml:1:9".into(), "&nosuch;"));

        let failed = load("<a>&one;&down;&two;</a>").unwrap_err();
        assert_eq!(summary(&failed), (FAILED, "doc.xml:1:9".into(), "&down;"));
        assert_eq!(failed.detail("entityName"), Some("down"));
        assert_eq!(failed.detail("entityPolicy"), Some("html-compat"));
        assert_eq!(failed.causes(), ["the glossary is down"]);
        assert!(failed.source().is_some());
    }
}
