import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { updateMap } from '../../src/node.js';
import { workspace } from '../support/cli.js';
import { firstDifference, Model } from '../support/model.js';

const EMPTY = new Model().bytes();

function withEmptyMap() {
  const space = workspace();
  space.write('m', EMPTY);
  return space;
}

describe('writers at the same time', () => {
  it('40 get 40 distinct addresses, through a link too, even after a crash', async () => {
    const { start, sh, read, list } = withEmptyMap();
    sh('ln -s m link; mkdir .m.lock; : >.m.lock/$$-3000-dead.draft');
    const calls = Array.from(
      { length: 40 },
      (_, i) => start('memMapMgr', '-a', i % 2 ? 'm' : 'link', '-b', 4).done,
    );
    const addresses = (await Promise.all(calls)).map(({ stdout }) => Number(stdout)).sort((a, b) => a - b);
    expect(addresses).toEqual(Array.from({ length: 40 }, (_, i) => 74 + 8 * i));
    expect(firstDifference(read('m'), Model.of(Array(40).fill(8)).bytes())).toBe(-1);
    expect(list()).toEqual(['link', 'm']);
  });

  it('one killed in the midst of saving leaves a whole map, and no lock for the next', async () => {
    const { start, mgr, read, list } = withEmptyMap();
    const script = `import { updateMap } from '${new URL('../../dist/lib/node.js', import.meta.url)}';
      console.log('ready');
      for (;;) updateMap('m', (map) => map.calloc(4) ?? process.exit());`;
    for (let delay = 0; delay < 24; delay += 2) {
      const { child, done } = start('node', '--input-type=module', '-e', script);
      await new Promise((resolve) => child.stdout.once('data', resolve));
      await setTimeout(delay);
      child.kill('SIGKILL');
      await done;
      const count = (Number((await mgr('-a', 'm', '-b', 4)).stdout) - 74) / 8 + 1;
      expect(firstDifference(read('m'), Model.of(Array(count).fill(8)).bytes())).toBe(-1);
      expect(list()).toEqual(['m']);
    }
  });

  it('two that are slower than their first lease both finish', async () => {
    const { start, read } = withEmptyMap();
    const script = `import { updateMap } from '${new URL('../../dist/lib/node.js', import.meta.url)}';
      const { uptime } = process;
      process.uptime = () => 5 * uptime(); // A first lease now lasts 600 ms.
      updateMap('m', (map) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700) && map.calloc(4));`;
    const writers = [1, 2].map(() => start('node', '--input-type=module', '-e', script).done);
    expect(await Promise.all(writers)).toMatchObject([{ status: 0 }, { status: 0 }]);
    expect(firstDifference(read('m'), Model.of([8, 8]).bytes())).toBe(-1);
  });

  it('one that stalls loses its lock, and then starts again instead of overwriting', () => {
    const { sh, path } = withEmptyMap();
    let rival;
    const address = updateMap(path('m'), (map) => {
      rival ??= sh('memMapMgr -a m -b 4');
      return map.malloc(4);
    });
    expect([rival.stdout, address]).toEqual(['74\n', 82]);
  });
});
