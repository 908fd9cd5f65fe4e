"""serve."""

import logging
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from ppsr_rdf._commands.validate import validate
from ppsr_rdf._model.findings import PpsrError
from ppsr_rdf._pipeline.catalog_file import CatalogInput, describe_catalog
from ppsr_rdf._pipeline.options import site_address
from ppsr_rdf._store.database import StorePath

_THREADS = 24  # most of them only wait, for SQLite or for a query's own process


def serve(
    store: StorePath,
    *,
    host: str = "127.0.0.1",
    port: int = 8000,
    base: str | None = None,
    catalog: CatalogInput | None = None,
    page_size: int = 100,
    query_timeout: float = 15,
    ready: Callable[[str], object] | None = None,
) -> None:
    """Serve a store, read-only, until the process is interrupted. `ready` gets the URL once it listens."""
    try:
        from waitress.server import create_server

        from ppsr_rdf._server.app import create_app
        from ppsr_rdf._server.service import Service
        from ppsr_rdf._server.upload import UPLOAD_BYTES
    except ModuleNotFoundError as error:
        raise PpsrError(f'`serve` needs {error.name}. Install the extra, in a clone: pip install ".[serve]"') from None
    base = site_address(base) if base else None
    description = describe_catalog(catalog, base)
    with closing(Service(Path(store), base, description, page_size, query_timeout, validate)) as service:
        try:
            # The hard limit is above the one that gets a friendly page.
            server = create_server(
                create_app(service),
                host=host,
                port=port,
                threads=_THREADS,
                connection_limit=500,
                max_request_body_size=4 * UPLOAD_BYTES,
            )
        except (OSError, ValueError) as error:
            raise PpsrError(f"Cannot listen on {host}:{port}: {getattr(error, 'strerror', error)}.") from None
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        if ready:
            ready(f"http://{f'[{host}]' if ':' in host else host}:{getattr(server, 'effective_port', port)}/")
        server.run()
