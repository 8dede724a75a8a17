// This file is ES5, so that a Node too old for the programs can still parse it and say so.

/** The same versions as `engines` in package.json. */
function isSupported(major, minor) {
  return major >= 23 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
}

module.exports = function launch(name) {
  var version = process.versions.node;
  if (!isSupported.apply(null, version.split('.').map(Number))) {
    console.error(name + ': needs Node 20.19+, 22.12+ or 23+, but this is Node ' + version);
    process.exit(1);
  }
  var main = require('../dist/cli/' + name + '.cjs').main;
  main({ argv: process.argv.slice(2), env: process.env, stdout: 1, stderr: 2 }).then(function (code) {
    // All output has been written by now, and this spares the time that Node takes to tidy up.
    process.exit(code);
  });
};
