/** Names for random runs. They are ASCII, so that those runs do not depend on the locale. */
import { pick, type Random } from '../../search/random.js';

/** Some are words of the commands, which a careless parser cuts out of a name. */
const WORDS =
  `Blue Moon River Night Train Little Red Old Sweet Home Rain Fire Gold King Queen Joe Ma Zoe Jazz Waltz
  Yellow Velvet Union Echo Harbour Island Kite Ocean Paper Desert Autumn Winter of the and in song artist blocks print
  remove insert Don't (Live) No. 9 1999 & Hey! Why? Rock-a-Bye One, AC/DC`.split(/\s+/);

export function nameOfLength(random: Random, length: number): string {
  let name = pick(random, WORDS);
  while (name.length < length) name += ` ${pick(random, WORDS)}`;
  return name.slice(0, length).replace(/ $/, 's');
}

/** Another name that a careless comparison would take for this one. */
export function lookalike(random: Random, name: string): string {
  const sameSum = name.slice(4, 8) + name.slice(0, 4) + name.slice(8);
  const others = [
    sameSum,
    name.toLowerCase(),
    name.toUpperCase(),
    name.slice(0, -1),
    name.replace(' ', '  '),
    `${name}s`,
    `${name} II`,
  ];
  return pick(random, others).trim() || 'X';
}
