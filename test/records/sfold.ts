/** The course's hash, in integers that cannot overflow. */
export const sfold = (name) =>
  name.split('').reduce((sum, c, i) => sum + BigInt(c.charCodeAt(0)) * 256n ** BigInt(i % 4), 0n);
