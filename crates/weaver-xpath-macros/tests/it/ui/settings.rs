use weaver_xpath::xpath;

fn main() {
    xpath!(text);
    xpath!("1", prefix("a", "urn:a"));
    xpath!("1", variable("$n"));
    xpath!("1", namespace("xml", "urn:a"));
    xpath!("1", function("my:one", || 1));
    xpath!("1", function("shout", shout));
}
