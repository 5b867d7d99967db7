/**
 * In WebKit, a function that a module both exports and puts in its table is two objects.
 * Emscripten then does not find it in the table, and adds it again. That moves every later function,
 * so the snapshot would not fit, and Safari would have to import the whole app.
 */

/** An exported function's `name` is its index in its module, whichever object stands for it. */
function putExportsInTable({ exports }: WebAssembly.Instance, imports?: WebAssembly.Imports): void {
  const table = exports.__indirect_function_table ?? imports?.env?.__indirect_function_table;
  const base = Number(imports?.env?.__table_base ?? 0);
  const isMain = "__indirect_function_table" in exports;
  // A side module that puts nothing in the table, such as our kernels, has the base 0.
  if (!(table instanceof WebAssembly.Table) || !(base || isMain)) return;
  const functions = Object.values(exports).filter((each) => typeof each === "function");
  const byName = new Map(functions.map((each) => [each.name, each]));
  // A module that has just been linked has the table's end.
  for (let place = base; place < table.length; place++) {
    const exported = byName.get(table.get(place)?.name);
    if (exported) table.set(place, exported);
  }
}

/** Pyodide makes its own instance with the first of these, and side modules' with the second. */
export function unifyFunctions(): void {
  const { instantiateStreaming, Instance } = WebAssembly;
  WebAssembly.instantiateStreaming = async (source, imports) => {
    const made = await instantiateStreaming(source, imports);
    putExportsInTable(made.instance, imports);
    return made;
  };
  WebAssembly.Instance = new Proxy(Instance, {
    construct(_, [module, imports]) {
      const instance = new Instance(module, imports);
      putExportsInTable(instance, imports);
      return instance;
    },
  });
}
