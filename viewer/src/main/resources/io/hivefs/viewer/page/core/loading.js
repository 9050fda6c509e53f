/** Answers of the server as state of a component. */
import { useCallback, useLayoutEffect, useState } from "preact/hooks";
import { apiUrl, ask, messageOf } from "./api.js";

export function useRedraw() {
  const [, setTurn] = useState(0);
  return useCallback(() => setTurn((turn) => turn + 1), []);
}

/**
 * Loads whenever the key changes, unless it is empty. The last result stays until the next is there.
 * @template T
 * @param {string} key @param {(signal: AbortSignal) => Promise<T>} load
 */
export function useLoad(key, load) {
  const [state, setState] = useState(
    /** @type {{ key: string, data?: T, failure?: string }} */ ({ key: "" }),
  );
  // The key stands for all that the loader uses.
  useLayoutEffect(() => {
    const abort = new AbortController();
    if (key) {
      load(abort.signal).then(
        (data) => abort.signal.aborted || setState({ key, data }),
        (failure) =>
          abort.signal.aborted || setState(({ data }) => ({ key, data, failure: messageOf(failure) })),
      );
    }
    return () => abort.abort();
  }, [key]);
  const loading = key !== "" && state.key !== key;
  const failure = state.key === key ? state.failure : undefined;
  return { data: state.data, fresh: key && !loading && !failure ? state.data : undefined, loading, failure };
}

/**
 * @template {keyof Api.Answers} R
 * @param {R} route @param {Api.Params | null} params null asks nothing
 */
export const useAnswer = (route, params) =>
  useLoad(params ? apiUrl(route, params) : "", (signal) => ask(route, params ?? {}, signal));
