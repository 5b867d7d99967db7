// Starting the site's engine takes seconds, and the tests load the page hundreds of times. So one
// tab keeps a real worker, and the others' messages are led to it. tests/site/ has no such help.

if (location.pathname.endsWith("/site.json")) keepWorker();
else globalThis.Worker = borrowedWorker();

function keepWorker() {
  const channel = new BroadcastChannel("engine");
  let [worker, started, queue] = [null, null, Promise.resolve()];

  function exchange(message) {
    return new Promise((resolve) => {
      worker.onmessage = ({ data }) => {
        if (!data.loading || data.loading.stage === "ready") resolve(data);
      };
      worker.postMessage(message);
    });
  }

  async function answer({ tab, url, message }) {
    if (!worker) {
      worker = new Worker(url, { type: "module" });
      started = await exchange(message);
    }
    const reply = message.question ? await exchange(message) : started;
    if (reply.crash) worker = null;
    channel.postMessage({ tab, reply });
  }

  channel.onmessage = ({ data }) => {
    queue = queue.then(() => answer(data));
  };
}

function borrowedWorker() {
  return class {
    constructor(url) {
      const [channel, tab] = [new BroadcastChannel("engine"), Math.random()];
      channel.onmessage = ({ data }) => data.tab === tab && this.onmessage({ data: data.reply });
      this.postMessage = (message) => channel.postMessage({ tab, url, message });
      this.terminate = () => channel.close();
    }
  };
}
