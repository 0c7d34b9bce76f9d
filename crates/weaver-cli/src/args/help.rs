//! The parts of `--help` that clap cannot derive.

pub const USAGE: &str = "weaver [query] [OPTIONS] EXPR [FILE|DIR]...
       weaver <COMMAND> ...";

pub const EXAMPLES: &str = "\
Examples:
  weaver '//book[@year > 2010]/title/text()' library.xml
  weaver -o csv '//book ! map { \"id\": @id, \"price\": number(price) }' library.xml
  weaver --var id=b3 '//book[@id = $id]' library.xml
  weaver --location '//order[@copies > 1]' orders/
  weaver -n 'sum(collection()//@copies)' orders/
  weaver --each //book 'title/text()' library.xml
  weaver '?books?*?id' stock.json

The exit status is 0 with a result, 1 where every result is empty, and 2 on any error.";

pub const CHECK: &str = "\
Examples:
  weaver check orders/
  weaver check --catalog /etc/xml/catalog book.xml
  weaver check --stylesheet html.xsl

The exit status is 0 where every file loads, and 2 otherwise.";

pub const ENTITIES: &str = "\
Examples:
  weaver entities menu.xml
  weaver entities --expand --entities html-compat menu.xml

Each line gives a name, its uses, its first place and what supplies it.";

pub const EXPLAIN: &str = "\
Examples:
  weaver explain '//book[1]/title'
  weaver explain --stage ast '1 + 2 * 3'";

pub const CODEGEN: &str = "\
Examples:
  weaver codegen --name titles '//book/title' > src/titles.rs
  weaver codegen --var id= '//book[@id = $id]'

The source needs the crate weaver-xpath, in this version. --var and --let only declare a variable.";

pub const REPL: &str = "\
Examples:
  weaver repl library.xml

Type :help at the prompt for its commands.";

pub const FUNCTIONS: &str = "\
Examples:
  weaver functions tokenize
  weaver functions map:";

pub const COMPLETIONS: &str = "\
Examples:
  weaver completions bash > weaver.bash
  weaver completions zsh > _weaver";
