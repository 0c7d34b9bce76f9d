use weaver_xpath::xpath;

fn main() {
    xpath!("//book[@year > 2010");
    xpath!("strng-length($title)");
    xpath!("//atom:entry");
    xpath!("shout(1)", function("shout", |text: String| text));
    xpath!("shout()", function("shout", |text: String| text));
}
