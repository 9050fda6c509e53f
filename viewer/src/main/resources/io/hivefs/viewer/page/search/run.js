import { apiUrl, messageOf, request } from "../core/api.js";

/** One search, whose hits arrive line by line. */
export class SearchRun {
  /** @type {Api.Hit[]} */
  hits = [];
  /** @type {Api.SearchStatus} */
  status = { keys: 0, done: false, limited: false, warnings: [] };
  stopped = false;
  selected = -1;
  onChange = () => {};
  #abort = new AbortController();

  /** @param {Api.Params} params */
  constructor(params) {
    this.url = apiUrl("search", params);
    this.#read()
      .catch((failure) => {
        this.status = { ...this.status, done: true, failure: this.stopped ? undefined : messageOf(failure) };
      })
      .then(() => this.onChange());
  }

  async #read() {
    const response = await request(this.url, this.#abort.signal);
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
      const lines = (rest + chunk.value).split("\n");
      rest = lines.pop() ?? "";
      for (const line of lines) {
        /** @type {{ hit?: Api.Hit, status?: Api.SearchStatus }} */
        const { hit, status } = JSON.parse(line);
        this.status = status ?? this.status;
        if (hit) {
          this.hits.push(hit);
        }
      }
      this.onChange();
    }
    if (!this.status.done) {
      throw new Error("The search was cut off before its end.");
    }
  }

  stop() {
    this.stopped ||= !this.status.done;
    this.#abort.abort();
  }

  /** @param {number} index */
  at = (index) => this.hits[index];

  /** @param {number} index */
  row = async (index) => this.hits[index];
}
