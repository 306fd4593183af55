#!/usr/bin/env node
require('./launch.js')('cli').start(process.argv.slice(2));
