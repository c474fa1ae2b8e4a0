import { useEffect, useRef, useState } from 'react';

/** A ref for an element, and that element's width in pixels: 0 until it is laid out. */
export function useWidth<Target extends Element>() {
  const element = useRef<Target>(null);
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry!.contentRect.width));
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return [element, width] as const;
}
