import { render } from 'preact';
import { App } from './app';
import './styles/base.css';
import './styles/frame.css';
import './styles/parts.css';
import './styles/hierarchy.css';
import './styles/heatmap.css';
import './styles/sharing.css';

render(<App />, document.body.appendChild(document.createElement('div')));
