#![deny(warnings)]

fn main() {
    weaver_xpath::xpath!("//book[0]");
}
