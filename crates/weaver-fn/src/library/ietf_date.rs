//! `fn:parse-ietf-date`: the dates of mail and HTTP headers.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::is_space;
use weaver_xdm::{Atomic, AtomicType};

builtins! { |cx|
    "fn:parse-ietf-date"(value: "xs:string?") -> "xs:dateTime?"
        = Option::map(value, parse_ietf_date).transpose();
}

const DAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const ZONES: [(&str, &str); 11] = [
    ("UT", "Z"),
    ("UTC", "Z"),
    ("GMT", "Z"),
    ("EST", "-05:00"),
    ("EDT", "-04:00"),
    ("CST", "-06:00"),
    ("CDT", "-05:00"),
    ("MST", "-07:00"),
    ("MDT", "-06:00"),
    ("PST", "-08:00"),
    ("PDT", "-07:00"),
];

/// The fields are rewritten in the form of `xs:dateTime`, whose parser checks their ranges.
fn parse_ietf_date(text: &str) -> Result<Atomic, Fault> {
    let rewritten = Reader { text, at: 0 }.input()?;
    Atomic::parse(&rewritten, AtomicType::DateTime).map_err(|_| {
        fault!(
            FORG0010,
            "cannot read {} as an IETF date: there is no such date, time or time zone",
            quote(text)
        )
        .in_operand(0)
    })
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Reader<'a> {
    /// input ::= S? (dayname ","? S)? ((datespec S time) | asctime) S?
    /// datespec ::= daynum dsep monthname dsep year
    /// asctime ::= monthname dsep daynum S time S year
    fn input(mut self) -> Result<String, Fault> {
        self.skip_space();
        if self.name(DAYS.iter().flat_map(|day| [*day, &day[..3]])).is_some() {
            self.eat(',');
            self.space()?;
        }
        let (year, month, day, time);
        if let Some(first) = self.month() {
            month = first;
            self.separator()?;
            day = self.digits(&[1, 2], "the day of the month")?;
            self.space()?;
            time = self.time()?;
            self.space()?;
            year = self.year()?;
        } else {
            day = self.digits(&[1, 2], "a day or a month")?;
            self.separator()?;
            month = self.month().ok_or_else(|| self.expected("a month such as `Jan`"))?;
            self.separator()?;
            year = self.year()?;
            self.space()?;
            time = self.time()?;
        }
        self.skip_space();
        if !self.rest().is_empty() {
            return Err(self.expected("the end"));
        }
        Ok(format!("{year}-{month:02}-{day:0>2}T{time}"))
    }

    /// dsep ::= S | (S? "-" S?)
    fn separator(&mut self) -> Result<(), Fault> {
        let start = self.at;
        self.skip_space();
        self.eat('-');
        self.skip_space();
        if self.at > start { Ok(()) } else { Err(self.expected("a space or `-`")) }
    }

    fn month(&mut self) -> Option<usize> {
        self.name(MONTHS).map(|index| index + 1)
    }

    /// year ::= digit digit (digit digit)?
    fn year(&mut self) -> Result<String, Fault> {
        let digits = self.digits(&[2, 4], "a year of two or four digits")?;
        Ok(if digits.len() == 2 { format!("19{digits}") } else { digits.to_owned() })
    }

    /// time ::= hours ":" minutes (":" seconds)? (S? timezone)?
    fn time(&mut self) -> Result<String, Fault> {
        let hours = self.digits(&[1, 2], "the hour")?;
        if !self.eat(':') {
            return Err(self.expected("`:`"));
        }
        let minutes = self.digits(&[2], "two digits for the minute")?;
        let (mut seconds, mut fraction) = ("00", "0");
        if self.eat(':') {
            seconds = self.digits(&[2], "two digits for the second")?;
            if self.eat('.') {
                fraction = self.take_while(|c| c.is_ascii_digit());
                if fraction.is_empty() {
                    return Err(self.expected("a digit"));
                }
            }
        }
        let timezone = self.timezone()?;
        Ok(format!("{hours:0>2}:{minutes}:{seconds}.{fraction}{timezone}"))
    }

    /// timezone ::= tzname | tzoffset (S? "(" S? tzname S? ")")?
    /// tzoffset ::= ("+" | "-") hours ":"? minutes?
    fn timezone(&mut self) -> Result<String, Fault> {
        let start = *self;
        self.skip_space();
        if self.rest().starts_with(|c: char| c.is_ascii_alphabetic()) {
            return self.zone_name().map(str::to_owned);
        }
        let Some(sign) = ['+', '-'].into_iter().find(|sign| self.eat(*sign)) else {
            *self = start;
            return Ok("Z".to_owned());
        };
        let digits = self.digits(&[1, 2, 3, 4], "an offset of up to four digits")?;
        let (hours, minutes) = if digits.len() > 2 {
            digits.split_at(digits.len() - 2)
        } else if self.eat(':') {
            (digits, self.digits(&[0, 2], "two digits for the minutes of the offset")?)
        } else {
            (digits, "")
        };
        let after_offset = *self;
        self.skip_space();
        if self.eat('(') {
            self.skip_space();
            self.zone_name()?;
            self.skip_space();
            if !self.eat(')') {
                return Err(self.expected("`)`"));
            }
        } else {
            *self = after_offset;
        }
        Ok(format!("{sign}{hours:0>2}:{minutes:0>2}"))
    }

    fn zone_name(&mut self) -> Result<&'static str, Fault> {
        let index = self.name(ZONES.map(|(name, _)| name));
        index
            .map(|index| ZONES[index].1)
            .ok_or_else(|| self.expected("`GMT`, `UT`, `UTC` or a US time zone such as `EST`"))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, fits: fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.len() - rest.trim_start_matches(fits).len();
        self.at += length;
        &rest[..length]
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len_utf8() } else { 0 };
        found
    }

    fn skip_space(&mut self) {
        self.take_while(is_space);
    }

    fn space(&mut self) -> Result<(), Fault> {
        if self.take_while(is_space).is_empty() { Err(self.expected("a space")) } else { Ok(()) }
    }

    /// Passes the next word if it is one of `names`, in any case, and gives its index.
    fn name(&mut self, names: impl IntoIterator<Item = &'static str>) -> Option<usize> {
        let mut ahead = *self;
        let word = ahead.take_while(|c| c.is_ascii_alphabetic());
        let index = names.into_iter().position(|name| name.eq_ignore_ascii_case(word))?;
        *self = ahead;
        Some(index)
    }

    fn digits(&mut self, lengths: &[usize], what: &str) -> Result<&'a str, Fault> {
        let start = *self;
        let digits = self.take_while(|c| c.is_ascii_digit());
        if lengths.contains(&digits.len()) { Ok(digits) } else { Err(start.expected(what)) }
    }

    #[cold]
    fn expected(mut self, what: &str) -> Fault {
        let (start, next) = (self.at, self.rest().chars().next());
        if self.take_while(char::is_alphanumeric).is_empty() {
            self.at += next.map_or(0, char::len_utf8);
        }
        let found =
            if next.is_some() { quote(&self.text[start..self.at]) } else { "the end".to_owned() };
        fault!(
            FORG0010,
            "cannot read {} as an IETF date: expected {what}, found {found}",
            quote(self.text)
        )
        .with_note("the usual form is `Wed, 06 Jun 1994 07:29:35 GMT`")
        .in_operand(0)
        .within(start..self.at)
    }
}
