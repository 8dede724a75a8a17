import type { Report } from '../../render/report.js';
import type { OpenMap } from '../editor/open-map.js';
import type { Navigation, PageView } from '../navigation.js';
import { classView } from './class-view.js';
import { reportView } from './report-view.js';

/** Adds a view for each report, after a table of them all if there are several. `mapView` makes a view in which to work on a map. */
export function addGradeViews(
  navigation: Navigation,
  reports: readonly Report[],
  mapView: (map: OpenMap) => PageView,
): void {
  const table: PageView = {
    label: () => 'All submissions',
    heading: `${reports.length} submissions`,
    show: once(() => classView(reports, (index) => navigation.addressOf(views[index]))),
  };
  const isClass = reports.length > 1;
  if (isClass) navigation.add(table);

  const views = reports.map((report) => {
    const opened = new Map<OpenMap, PageView>();
    const workOn = (map: OpenMap): void => {
      const heading = `${report.name}, ${map.title}`;
      const parent = { view, text: 'Report' };
      const target =
        opened.get(map) ?? navigation.add({ ...mapView(map), label: () => heading, heading, parent });
      opened.set(map, target);
      // The button stands beside a picture of step 0. Redo still brings back any steps that were taken.
      map.step = 0;
      navigation.goTo(target);
    };
    const view: PageView = {
      label: () => report.name,
      heading: report.name,
      parent: isClass ? { view: table, text: 'All submissions' } : undefined,
      show: once(() => reportView(report, workOn)),
    };
    return navigation.add(view);
  });
}

/** A class may have hundreds of reports, so each is built when it is first shown. */
function once(build: () => HTMLElement): () => HTMLElement {
  let element: HTMLElement | undefined;
  return () => (element ??= build());
}
