// Runs before the first paint, and so long before the site's own script. It is placed after the
// style sheets, so that they are fetched at the same time and no layout is made without them.

// The chosen theme is set now, so that the other theme never shows.
try {
  const theme = JSON.parse(localStorage.getItem('ringside:theme'));
  if (theme === 'light' || theme === 'dark') document.documentElement.dataset.theme = theme;
} catch {
  // Storage is blocked, so the system's theme applies.
}

// A lesson's text can be read before its machines have started. Clicks on its buttons are held
// until Lesson.svelte says that they have.
{
  const held = [];
  const hold = (event) => {
    const button = event.target.closest?.('[data-starting] :is(button, [role="button"])');
    if (!button) return;
    event.preventDefault();
    event.stopPropagation();
    held.push(button);
  };
  addEventListener('click', hold, { capture: true });
  addEventListener('lessonstarted', () => held.splice(0).forEach((button) => button.click()));
}

// A browser may translate the page before the site's script runs. page-translation/watch.ts takes
// these records, to undo that.
{
  const changes = [];
  const observer = new MutationObserver((records) => changes.push(...records));
  const options = { subtree: true, childList: true, characterDataOldValue: true };
  const observe = () => observer.observe(document.body, options);
  addEventListener('DOMContentLoaded', observe);
  window.takeEarlyChanges = () => {
    removeEventListener('DOMContentLoaded', observe);
    observer.disconnect();
    return changes;
  };
}
