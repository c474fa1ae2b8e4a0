export const THEME_KEY = 'stagelight:theme';

/** Runs before the first paint, so that a chosen theme never flashes the system's. */
export const APPLY_STORED_THEME = `try{document.documentElement.dataset.theme=JSON.parse(localStorage.getItem('${THEME_KEY}'))||'system'}catch{}`;
