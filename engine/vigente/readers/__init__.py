"""Files to typed inputs. The only part of the engine that knows Spanish file layouts."""
