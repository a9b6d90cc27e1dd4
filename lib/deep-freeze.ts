export function deepFreeze<Data>(data: Data): Data {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) for (const element of data) deepFreeze(element);
  else for (const key in data) deepFreeze(data[key]);
  return Object.freeze(data);
}
