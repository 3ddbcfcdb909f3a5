import { start } from './program';

start();
