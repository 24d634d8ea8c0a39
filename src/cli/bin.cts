#!/usr/bin/env node
// scripts/bundle-command.mjs replaces the compiled file with one that starts faster, for which it has to be CommonJS.
void import('./main.js');
