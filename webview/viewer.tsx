// The paged viewer, for traces that are compressed or too large for the text editor.
import { render } from 'preact';
import './styles/base.css';
import './styles/explanation.css';
import './styles/viewer.css';
import { Viewer } from './viewer/viewer';

render(<Viewer />, document.body.appendChild(document.createElement('div')));
