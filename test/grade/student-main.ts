import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { student } from './student.js';

const args = process.argv.slice(2);
const result = student(process.env.QUIRK, args, existsSync(args[1]) ? readFileSync(args[1]) : undefined);
if (result === 'crash') process.kill(process.pid, 'SIGSEGV');
else if (result === 'hang') setInterval(() => {}, 1000);
else if (result) writeFileSync(args[1], result);
