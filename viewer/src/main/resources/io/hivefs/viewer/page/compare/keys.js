/** Whether one of these keys was pressed outside a field. AltGr may be needed to type it.
 * @param {KeyboardEvent} event @param {...string} keys */
export const isPlainKey = (event, ...keys) =>
  keys.includes(event.key) &&
  !event.metaKey &&
  (!event.ctrlKey || event.altKey) &&
  !(event.target instanceof HTMLInputElement && event.target.type === "text");
