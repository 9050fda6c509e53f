/** Asks the server. Addresses are relative, so they carry the token of the page's own. */

/** @param {Api.Params} params */
export function encode(params) {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(params)) {
    if (value !== undefined && value !== "" && value !== false) {
      query.set(name, value === true ? "1" : String(value));
    }
  }
  return query.toString().replaceAll("%2F", "/");
}

/** @param {string} route @param {Api.Params} params */
export const apiUrl = (route, params) => `api/${route}?${encode(params)}`;

/** @param {string} url @param {AbortSignal} [signal] */
export async function request(url, signal) {
  const response = await fetch(url, { signal }).catch(() => {
    throw new Error("The viewer does not answer. Is hivefs browse still running?");
  });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response;
}

/**
 * @template {keyof Api.Answers} R
 * @param {R} route @param {Api.Params} params @param {AbortSignal} [signal]
 * @returns {Promise<Api.Answers[R]>}
 */
export const ask = async (route, params, signal) => (await request(apiUrl(route, params), signal)).json();

/** @param {string} route @param {Api.Params} params @param {AbortSignal} [signal] */
export async function askBytes(route, params, signal) {
  return new Uint8Array(await (await request(apiUrl(route, params), signal)).arrayBuffer());
}

/** @param {unknown} failure */
export const messageOf = (failure) => (failure instanceof Error ? failure.message : String(failure));
