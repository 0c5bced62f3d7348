//! On Ctrl-C or a request to terminate: ends the external calls and cancels the cluster's jobs, which would not hear it.

pub fn listen() {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGINT, SIGTERM};
        static LISTENING: std::sync::Once = std::sync::Once::new();
        LISTENING.call_once(|| {
            let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
            std::thread::spawn(move || {
                let signal = signals.forever().next().unwrap_or(SIGINT);
                crate::systems::command::end_all();
                // The lock is never given back, so that nothing more is submitted.
                std::mem::forget(super::cluster::cancel_all());
                std::process::exit(128 + signal);
            });
        });
    }
}
