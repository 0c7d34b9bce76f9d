// small DOC < one path a line: prints how many nodes libxml2 finds, and its best microseconds to
// compile the path and to evaluate it. One context serves every evaluation.
#include <libxml/parser.h>
#include <libxml/xpath.h>

#include <chrono>
#include <iostream>

const int BATCHES = 50, RUNS = 200;

template <class F> double best_microseconds(F run) {
    double best = 1e18;
    for (int batch = 0; batch < BATCHES; batch++) {
        auto start = std::chrono::steady_clock::now();
        for (int i = 0; i < RUNS; i++) run();
        std::chrono::duration<double, std::micro> taken = std::chrono::steady_clock::now() - start;
        best = std::min(best, taken.count() / RUNS);
    }
    return best;
}

int main(int, char **argv) {
    xmlDocPtr doc = xmlReadFile(argv[1], nullptr, XML_PARSE_NONET | XML_PARSE_COMPACT);
    xmlXPathOrderDocElems(doc);
    xmlXPathContextPtr context = xmlXPathNewContext(doc);
    for (std::string line; getline(std::cin, line);) {
        const xmlChar *path = BAD_CAST line.c_str();
        xmlXPathCompExprPtr compiled = xmlXPathCompile(path);
        xmlNodeSetPtr found = xmlXPathCompiledEval(compiled, context)->nodesetval;
        double compile = best_microseconds([&] { xmlXPathFreeCompExpr(xmlXPathCompile(path)); });
        double evaluate = best_microseconds([&] { xmlXPathFreeObject(xmlXPathCompiledEval(compiled, context)); });
        std::cout << xmlXPathNodeSetGetLength(found) << '\t' << compile << '\t' << evaluate << '\n';
    }
}
